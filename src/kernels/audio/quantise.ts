import { LANES } from "../view.js";
import type { Floats, Workspace } from "../workspace.js";

export interface Quantiser {
  /** How many samples did not fit so far. */
  readonly clippedCount: number;
  /**
   * Turns the first `count` samples into little-endian integers, in place. The rest of their vector is lost. `place` is that
   * of the first in the stream.
   */
  pack(samples: Floats, count: number, place: number): void;
}

/**
 * Rounds with triangular dither of ±1 step, which makes the error's mean and power independent of the signal.
 * The dither depends only on a sample's place in the stream, and a sample of exactly zero gets none.
 */
export function createQuantiser(bits: 16 | 24, { heap }: Workspace): Quantiser {
  const width = bits / 8;
  const order = Uint8Array.from({ length: 4 * LANES }, (_, index) => 4 * Math.floor(index / width) + (index % width));
  const address = heap.allocate(order.length);
  new Uint8Array(heap.floats.buffer).set(order, address);
  const quantiser = {
    clippedCount: 0,
    pack(samples: Floats, count: number, place: number): void {
      const end = LANES * Math.ceil(count / LANES);
      if (end > samples.length) throw new RangeError(`No room for ${count} samples.`);
      samples.values.fill(0, count, end);
      quantiser.clippedCount += heap.kernels.quantise(samples.address, count, width, address, place | 0);
    },
  };
  return quantiser;
}
