// Runs of float64 in kernel memory, for the few sums whose range or precision is beyond single precision.
import type { Workspace } from "./workspace.js";

/** Both operations take two runs, each by the index of its first value. */
export interface Doubles {
  /** Valid until the next allocation in the workspace. */
  readonly values: Float64Array;
  /** Σ a b */
  dot(a: number, b: number, count: number): number;
  /** a += intoA b and b += intoB a, both from what they held before. The runs do not overlap. */
  mix(a: number, b: number, count: number, intoA: number, intoB: number): void;
}

export function createDoubles(length: number, { heap }: Workspace): Doubles {
  const address = heap.allocate(8 * length);
  const addressOf = (first: number, count: number): number => {
    if (first < 0 || first + count > length) throw new RangeError(`No ${count} values from ${first} on.`);
    return address + 8 * first;
  };
  return {
    get values() {
      return new Float64Array(heap.floats.buffer, address, length);
    },
    dot: (a, b, count) => heap.kernels.dotDoubles(addressOf(a, count), addressOf(b, count), count),
    mix(a, b, count, intoA, intoB) {
      heap.kernels.mixDoubles(addressOf(a, count), addressOf(b, count), count, intoA, intoB);
    },
  };
}
