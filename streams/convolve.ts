import { type OperatorFunction, pipe } from "rxjs";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { convolverHopOf, createConvolver } from "../src/signal/convolver.js";
import type { FilterMatrix } from "../src/signal/filter-matrix.js";
import type { Frame, Reused } from "./frames.js";
import { fromHops, toHops } from "./hops.js";
import { stage } from "./stage.js";

/** Runs a matrix of filters. Joined, the blocks are aligned with the input, and as long. */
export function convolve(filters: FilterMatrix): OperatorFunction<AudioBlock, Reused<AudioBlock>> {
  const hop = convolverHopOf(filters);
  return pipe(
    toHops(filters.inputs, hop, filters.delay),
    stage<Frame, Frame>(({ workspace }) => {
      const filter = createConvolver(filters, hop, workspace);
      return ({ audio }, out) => {
        out.audio = filter(audio);
      };
    }),
    fromHops(filters.delay),
  );
}
