import { measuredGridOf } from "./grid.js";
import type { MeasuredArray } from "./measured.js";

/** The set without the directions that no table takes. It encodes as the whole does, and a dense one is far smaller. */
export function thinned(array: MeasuredArray): MeasuredArray {
  const { directions, responses, delays, microphoneCount } = array;
  const { kept } = measuredGridOf(directions, microphoneCount);
  if (kept.length === directions.length) return array;
  const keptOf = (all: Float32Array): Float32Array => {
    const size = all.length / directions.length;
    const some = new Float32Array(kept.length * size);
    for (const [place, index] of kept.entries()) some.set(all.subarray(index * size, (index + 1) * size), place * size);
    return some;
  };
  return {
    ...array,
    directions: kept.map((index) => directions[index]),
    responses: keptOf(responses),
    ...(delays && { delays: keptOf(delays) }),
  };
}
