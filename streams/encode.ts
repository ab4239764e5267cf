import { map, type OperatorFunction, pipe } from "rxjs";
import type { LearntDevice } from "../src/check/learning/learn.js";
import { storedOf } from "../src/check/learning/sample.js";
import { describeLearnt } from "../src/check/learning/summary.js";
import type { TrackRecord } from "../src/parametric/tracker.js";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { convolve } from "./convolve.js";
import { type EncoderDesign, parametricOf } from "./design/design.js";
import { designWith, learnFrom } from "./design/learning.js";
import type { EncoderOptions } from "./design/options.js";
import { copyOf } from "./hops.js";
import { neuralPipeline } from "./neural/pipeline.js";
import { pace } from "./pace.js";
import { runWhole } from "./push.js";
import { parametricPipeline } from "./stages/pipeline.js";

export interface StreamOptions {
  /**
   * For files: the output, joined, has the input's length and is aligned with it. It comes in blocks of its own size.
   * By default each block in gives a block of the same length out, `design.latency` samples late.
   */
  readonly aligned?: boolean;
  /** Output blocks are valid only until the next, and no garbage is made. By default the subscriber owns them. */
  readonly reuseBlocks?: boolean;
  /** Called about ten times a second of audio with the sources that were heard. */
  readonly onTracks?: (record: TrackRecord) => void;
  /** @internal Samples at the start that are only learnt from, and may come out as silence. */
  readonly unheard?: number;
}

/** The two streams, whose sum is what `encode` gives. */
export interface Stems {
  readonly sources: AudioBlock;
  readonly ambience: AudioBlock;
}

/** The whole job: microphone blocks of any length in, AmbiX (ACN, SN3D) out. */
export function encode(design: EncoderDesign, options: StreamOptions = {}): OperatorFunction<AudioBlock, AudioBlock> {
  if (options.onTracks) parametricOf(design, "Tracks");
  const { filters, neural, highPass } = design;
  const process =
    (filters && convolve(filters, options.aligned, highPass)) ??
    (neural && neuralPipeline(neural, highPass)) ??
    parametricPipeline(design, "in place", options);
  return deliver(process, design.channelCount, design.latency, options);
}

/** As `encode`, with the sources and the ambience apart. */
export function encodeStems(design: EncoderDesign, options: StreamOptions = {}): OperatorFunction<AudioBlock, Stems> {
  parametricOf(design, "Stems");
  const { channelCount, latency } = design;
  return pipe(
    deliver(parametricPipeline(design, "stems", options), 2 * channelCount, latency, options),
    map((block) => ({ sources: block.slice(0, channelCount), ambience: block.slice(channelCount) })),
  );
}

/**
 * Encodes audio that is in memory. The result has the input's length, and is aligned with it. The method "parametric"
 * first learns the device from the audio, and tells `onLearnt` what it found, also as one sentence.
 */
export function encodeAll(
  microphones: AudioBlock,
  options: EncoderOptions,
  onLearnt?: (summary: string, learnt: LearntDevice) => void,
): Float32Array<ArrayBuffer>[] {
  // An input that is no block is left for the encoder to refuse, in its own words.
  const isBlock =
    Array.isArray(microphones) &&
    microphones.length > 0 &&
    microphones.every((samples) => samples instanceof Float32Array && samples.length === microphones[0].length);
  const learnt = learnFrom(isBlock ? storedOf(microphones) : undefined, options);
  if (learnt) onLearnt?.(describeLearnt(learnt), learnt);
  const design = designWith(options, learnt);
  return runWhole(microphones, encode(design, { aligned: true, reuseBlocks: true }), design.channelCount);
}

/** Gives the reused, aligned blocks of `process` the timing and the ownership that the options ask for. */
export function deliver(
  process: OperatorFunction<AudioBlock, AudioBlock>,
  channels: number,
  latency: number,
  { aligned, reuseBlocks }: StreamOptions,
): OperatorFunction<AudioBlock, AudioBlock> {
  const timed = aligned ? process : pace(process, channels, latency);
  return reuseBlocks ? timed : pipe(timed, map(copyOf));
}
