import { type OperatorFunction, pipe } from "rxjs";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { convolverHopOf, createConvolver, quickestHopOf } from "../src/signal/convolver.js";
import type { FilterMatrix } from "../src/signal/filter-matrix.js";
import { fromHops, highPassed, toHops } from "./hops.js";
import type { Frame, Reused } from "./stages/frames.js";
import { stage } from "./stages/stage.js";

/** Hops to each pass over the filters, where latency is free. More spares memory traffic, and takes more cache. */
const FILE_BATCH = 16;

/**
 * Runs a matrix of filters. Joined, the blocks are aligned with the input, and as long.
 * With `batched` they are the same but for rounding, for less work, but come later than the design's latency allows.
 * `highPass` is a share of the sample rate.
 */
export function convolve(
  filters: FilterMatrix,
  batched = false,
  highPass?: number,
): OperatorFunction<AudioBlock, Reused<AudioBlock>> {
  const hop = batched ? quickestHopOf(filters) : convolverHopOf(filters);
  const batch = batched ? FILE_BATCH : 1;
  const lag = filters.delay + (batch - 1) * hop;
  return pipe(
    toHops(filters.inputs, hop, lag),
    highPassed(highPass),
    stage<Frame, Frame>(function* ({ workspace }) {
      const filter = yield* createConvolver(filters, hop, workspace, batch);
      return ({ audio }, out) => {
        out.audio = filter(audio);
      };
    }),
    fromHops(lag),
  );
}
