import { checkShape } from "./shape.js";
import { LANES, type Matrices, type Reals } from "./view.js";
import type { Workspace } from "./workspace.js";

/** out [row × 1] = gain a x, where each row takes x from as many frames ago as its delay says. */
export type DelayedProduct = (out: Matrices, a: Matrices, gain: Reals) => void;

/** The last frames of a column x. */
export interface DelayLine {
  /** Makes room for a new frame, and gives where to write it. */
  advance(): Matrices;
  /** Row r and row r + `pairs` share a delay. `delays` is [vector of bins][pair], in frames. */
  tap(bins: number, pairs: number, delays: readonly number[]): DelayedProduct;
}

export function createDelayLine(bins: number, rows: number, longest: number, workspace: Workspace): DelayLine {
  const { heap } = workspace;
  const ring = workspace.series(bins, rows, longest + 1);
  /** Holds the newest column's index, so that a product can be recorded. */
  const newest = heap.allocate(4);
  return {
    advance() {
      const column = (heap.integers[newest / 4] + 1) % ring.columns;
      heap.integers[newest / 4] = column;
      return ring.column(column);
    },
    tap(tappedBins, pairs, delays) {
      if (delays.length !== Math.ceil(tappedBins / LANES) * pairs) throw new RangeError("The delays do not fit.");
      if (delays.some((delay) => delay < 0 || delay > longest)) throw new RangeError("A delay is outside its line.");
      const table = heap.allocate(4 * delays.length);
      heap.integers.set(delays, table / 4);
      return (out, a, gain) => {
        checkShape(out, out, 2 * pairs, 1);
        checkShape(a, out, 2 * pairs, rows);
        checkShape(ring, out, rows, ring.columns);
        checkShape(gain, out, 1, 1);
        if (out.bins > tappedBins || a.layout.conjugated) throw new RangeError("The product does not fit its tap.");
        heap.kernels.multiplyDelayed(out.address, a.address, ring.address, newest, table, gain.address);
      };
    },
  };
}
