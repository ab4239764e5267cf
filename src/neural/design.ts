import type { NeuralTables, NeuralTiling } from "./tables.js";

/** A tile's filters wait for this many later frames. */
export const FRAMES_AHEAD = 2;
export const TILE_FEATURES = 24;
export const DIRECTION_FEATURES = 7;

/** Named as PyTorch names them, each with its last index fastest. `weightShapesOf` has the shapes. */
export type Weights = Readonly<Record<WeightName, Float32Array>>;

export type DenseName = "embed" | "weigh" | "gather" | "mix";
type WeightName = `${DenseName}.${"weight" | "bias"}` | `memory.${"weight" | "bias"}_${"ih" | "hh"}_l0` | "prior";

/** The widths of the layers. */
export const WIDTH = { embedding: 24, memory: 40, mixing: 16 };

export function weightShapesOf(order: number, loudspeakers: number): Record<WeightName, number[]> {
  const { embedding, memory, mixing } = WIDTH;
  const settings = 2 * (order + 1) + 3;
  return {
    "embed.weight": [embedding, TILE_FEATURES],
    "embed.bias": [embedding],
    "memory.weight_ih_l0": [4 * memory, embedding],
    "memory.weight_hh_l0": [4 * memory, memory],
    "memory.bias_ih_l0": [4 * memory],
    "memory.bias_hh_l0": [4 * memory],
    "weigh.weight": [DIRECTION_FEATURES + 2, memory],
    "weigh.bias": [DIRECTION_FEATURES + 2],
    prior: [loudspeakers],
    "gather.weight": [mixing, memory + 3],
    "gather.bias": [mixing],
    "mix.weight": [settings, mixing],
    "mix.bias": [settings],
  };
}

/** All that depends on the array, the model and the settings alone, as plain data. */
export interface NeuralDesign {
  readonly order: number;
  readonly microphoneCount: number;
  readonly tiling: NeuralTiling;
  readonly tables: NeuralTables;
  readonly weights: Weights;
}
