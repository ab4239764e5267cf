import { filter, identity, type OperatorFunction, pipe } from "rxjs";
import type { MixLayout } from "../../src/parametric/mix/mixer.js";
import type { TrackRecord } from "../../src/parametric/tracker.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { type EncoderDesign, parametricOf } from "../design/design.js";
import { calibrate, covariance, lookAhead, transform, whiten } from "./analysis.js";
import { pausing } from "./backlog.js";
import type { Reused } from "./frames.js";
import { detectSources, fitPowers, formBeams, locateSources } from "./sources.js";
import { combine, fallBack, istft, limit, splitAmbience } from "./synthesis.js";
import { reportTracks } from "./tracks.js";

/** As in `StreamOptions`. */
interface PipelineOptions {
  readonly aligned?: boolean;
  readonly onTracks?: (record: TrackRecord) => void;
  readonly unheard?: number;
}

/**
 * All the stages of a parametric method. Joined, the blocks are aligned with the input, and as long. A block that ends
 * with a frame needs only one sample of that frame's hop. So a live stream gives that sample with the frame before, and
 * then shares a renewal between two blocks.
 */
export function parametricPipeline(
  encoder: EncoderDesign,
  layout: MixLayout,
  { aligned, onTracks, unheard = 0 }: PipelineOptions,
): OperatorFunction<AudioBlock, Reused<AudioBlock>> {
  const design = parametricOf(encoder);
  const { balance, highPass } = encoder;
  const firstHeard = Math.floor(unheard / design.tiling.hop);
  return pipe(
    pipe(transform(design, highPass), calibrate(design), lookAhead(design), covariance(design), whiten(design)),
    pipe(detectSources(design), locateSources(design)),
    // The pause comes halfway through the frame's work.
    pipe(
      aligned ? identity : pausing(({ renewed, searched }) => renewed && searched),
      fitPowers(design),
      aligned ? identity : pausing(({ renewed, searched }) => renewed && !searched),
      formBeams(),
    ),
    onTracks ? reportTracks(design, onTracks) : identity,
    unheard > 0 ? filter(({ index }) => index >= firstHeard) : identity,
    pipe(splitAmbience(design), limit(design), combine(design, balance, layout), fallBack(design, balance)),
    istft(design, aligned ? 0 : 1),
  );
}
