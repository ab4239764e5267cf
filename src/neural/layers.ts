import { BLOCK_BINS, type Block, blocksOf } from "../kernels/blocks.js";
import { add, times } from "../kernels/elementwise.js";
import { createDense, type Layer, sigmoid, tanh } from "../kernels/network.js";
import type { Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { type DenseName, type Weights, WIDTH } from "./design.js";

export function denseNamed(name: DenseName, weights: Weights, workspace: Workspace): Layer {
  const [matrix, bias] = [weights[`${name}.weight`], weights[`${name}.bias`]];
  const columns = matrix.length / bias.length;
  const weightAt = (row: number, column: number): number => matrix[row * columns + column];
  return createDense(bias.length, columns, weightAt, (row) => bias[row], workspace);
}

export interface Memory {
  /** [memory × 1] */
  readonly state: Reals;
  /** Takes in a frame's features. For a recorded chain. */
  remember(features: Reals): void;
}

/** A linear layer and an LSTM, with a state for each bin. */
export function createMemory(weights: Weights, bins: number, workspace: Workspace): Memory {
  const { embedding, memory } = WIDTH;
  const embed = denseNamed("embed", weights, workspace);
  const weightAt = (row: number, column: number): number =>
    column < embedding
      ? weights["memory.weight_ih_l0"][row * embedding + column]
      : weights["memory.weight_hh_l0"][row * memory + column - embedding];
  const biasAt = (row: number): number => weights["memory.bias_ih_l0"][row] + weights["memory.bias_hh_l0"][row];
  const openGates = createDense(4 * memory, embedding + memory, weightAt, biasAt, workspace);
  const told = workspace.reals(bins, embedding + memory);
  const spareGates = workspace.reals(BLOCK_BINS, 4 * memory);
  const allCells = workspace.reals(bins, memory);
  const step = ({ part, spare }: Block, features: Reals): void => {
    const [embedded, state] = [told.rowRange(0, embedding), told.rowRange(embedding, memory)].map(part);
    const [gates, cells] = [spare(spareGates), part(allCells)];
    const [taking, keeping, news, showing] = [0, 1, 2, 3].map((gate) => gates.rowRange(gate * memory, memory));
    embed(embedded, part(features));
    tanh(embedded, embedded);
    openGates(gates, part(told));
    for (const gate of [taking, keeping, showing]) sigmoid(gate, gate);
    tanh(news, news);
    times(cells, cells, keeping);
    times(news, news, taking);
    add(cells, cells, news);
    tanh(state, cells);
    times(state, state, showing);
  };
  return {
    state: told.rowRange(embedding, memory),
    remember(features) {
      for (const block of blocksOf(bins)) step(block, features);
    },
  };
}
