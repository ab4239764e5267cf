import { type OperatorFunction, pipe } from "rxjs";
import type { MeasuredArray } from "../src/array/measured/measured.js";
import { decoderFiltersOf } from "../src/binaural/decoder.js";
import { checkHrtf } from "../src/binaural/hrtf.js";
import { kemar } from "../src/binaural/kemar.js";
import { designRotation, type RotationDesign } from "../src/binaural/rotation.js";
import { createRotator } from "../src/binaural/rotator.js";
import { InputError } from "../src/input-error.js";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { convolverHopOf, createConvolver } from "../src/signal/convolver.js";
import type { FilterMatrix } from "../src/signal/filter-matrix.js";
import { checkDecoderOptions, type DecoderOptions, type DecoderStreamOptions, sceneToHops } from "./decoding.js";
import { deliver } from "./encode.js";
import { fromHops } from "./hops.js";
import type { Frame } from "./stages/frames.js";
import { stage } from "./stages/stage.js";

export interface BinauralOptions extends DecoderOptions {
  /** Two microphones: the left ear, then the right. Default: the KEMAR dummy head. */
  readonly hrtf?: MeasuredArray;
}

/** Plain data, which can be posted to a worker. */
export interface BinauralDesign {
  readonly order: number;
  readonly sampleRate: number;
  /** Of the output: left, then right. */
  readonly channelCount: 2;
  /** Samples by which the output lags the input, unless it is `aligned`. */
  readonly latency: number;
  /** What the user should know about this design, as sentences. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly filters: FilterMatrix;
  /** @internal */
  readonly rotation: RotationDesign;
}

/** A live stream runs the filters in this many parts. More lower the latency, and cost more. */
const LIVE_PARTITIONS = 4;

/** A MagLS decoder for headphones. */
export function designBinaural(options: BinauralOptions): BinauralDesign {
  checkBinauralOptions(options);
  const { order, sampleRate, hrtf = kemar() } = options;
  const warnings = options.hrtf ? checkHrtf(hrtf, sampleRate) : [];
  const filters = decoderFiltersOf(hrtf, order, sampleRate);
  return {
    order,
    sampleRate,
    channelCount: 2,
    latency: filters.delay + liveHopOf(filters) - 1,
    warnings,
    filters,
    rotation: designRotation(order),
  };
}

/** AmbiX (ACN, SN3D) blocks of any length in, the two ears out. */
export function binaural(
  design: BinauralDesign,
  { aligned, reuseBlocks, head }: DecoderStreamOptions = {},
): OperatorFunction<AudioBlock, AudioBlock> {
  const { filters, order, rotation, sampleRate } = design;
  const hop = aligned ? convolverHopOf(filters) : liveHopOf(filters);
  const decode = pipe(
    sceneToHops(order, hop, filters.delay),
    stage<Frame, Frame>(function* ({ audio, workspace }) {
      const heard = head ? createRotator({ rotation, sampleRate, hop }, head, audio, workspace) : () => audio;
      const filter = yield* createConvolver(filters, hop, workspace);
      return (_frame, out) => {
        out.audio = filter(heard());
      };
    }),
    fromHops(filters.delay),
  );
  return deliver(decode, 2, design.latency, { aligned, reuseBlocks });
}

function liveHopOf({ taps }: FilterMatrix): number {
  return taps / LIVE_PARTITIONS;
}

function checkBinauralOptions(options: BinauralOptions): void {
  checkDecoderOptions(options, ["hrtf"]);
  const { hrtf } = options;
  if (hrtf !== undefined && hrtf?.microphoneCount !== 2) {
    throw new InputError("The HRTF is not a measured set with two receivers. Give the left ear, then the right.");
  }
}
