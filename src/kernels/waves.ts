// Encodes plane waves whose directions are the same in many bins. The tables are small enough to stay in the cache.
import { checkShape } from "./shape.js";
import { LANES, type Matrices, type Reals } from "./view.js";
import type { Floats, Workspace } from "./workspace.js";

export interface WaveTables {
  readonly order: number;
  /** Rows of each table. */
  readonly directions: number;
  /** [vector of bins]: which table it uses. */
  readonly choices: readonly number[];
  /**
   * Each direction stands for its opposite too. The signals are then the sum of each pair, followed by the
   * difference of each: even orders are the same both ways, and odd orders change sign. That halves the work.
   */
  readonly paired?: boolean;
}

export interface WaveEncoder {
  /** [table][direction][channel], to be filled by the caller. */
  readonly harmonics: Floats;
  /** out [channel × 1] += Y signals, in the bins of `signals`. */
  add(out: Matrices, signals: Matrices): void;
}

export function createWaveEncoder(
  { order, directions, choices, paired }: WaveTables,
  workspace: Workspace,
): WaveEncoder {
  const { heap } = workspace;
  const channels = (order + 1) ** 2;
  const harmonics = workspace.floats((Math.max(...choices) + 1) * directions * channels);
  const tables = heap.allocate(4 * choices.length);
  heap.integers.set(
    choices.map((table) => harmonics.address + 4 * table * directions * channels),
    tables / 4,
  );
  return {
    harmonics,
    add(out, signals) {
      checkShape(out, signals, channels, 1);
      checkShape(signals, signals, paired ? 2 * directions : directions, 1);
      if (signals.bins > LANES * choices.length) throw new RangeError("Some bins have no table.");
      heap.kernels.addWaves(out.address, signals.address, tables, paired ? 1 : 0);
    },
  };
}

/** out [1 × 1] = the energy of the order that has the most, in the Ambisonic channels [channel × 1]. */
export function highestOrderEnergy(out: Reals, channels: Matrices): void {
  checkShape(out, out, 1, 1);
  checkShape(channels, out, Math.floor(Math.sqrt(channels.rows)) ** 2, 1);
  out.heap.kernels.highestOrderEnergy(out.address, channels.address);
}
