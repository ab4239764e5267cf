import { availableParallelism } from "node:os";
import { identity, map, type OperatorFunction, pipe } from "rxjs";
import { describeLearnt } from "../../../src/check/learning/summary.js";
import { createTracksWriter } from "../../../src/formats/tracks.js";
import { describeSignal } from "../../../src/formats/wav/marks/marks.js";
import { InputError } from "../../../src/input-error.js";
import { channelsFromAmbix, FORMAT_NAMES, isAmbisonic } from "../../../src/math/ambisonic-formats.js";
import type { AudioBlock } from "../../../src/signal/audio-block.js";
import { designWith, learnFrom } from "../../../streams/design/learning.js";
import type { Stems } from "../../../streams/encode.js";
import {
  designEncoder,
  type EncoderDesign,
  type EncoderOptions,
  encode,
  encodeStems,
  type StreamOptions,
  type TrackRecord,
} from "../../../streams/index.js";
import type { ChannelFlags } from "../../flags/channel-flag.js";
import type { EncoderSettings } from "../../flags/flags.js";
import type { InputFormatFlags } from "../../flags/input-format-flag.js";
import type { OutputFlags } from "../../flags/output-flags.js";
import type { LoadedArray } from "../../input/load-array.js";
import { microphonesIn } from "../../input/microphone-channels.js";
import { recordedArrayOf } from "../../input/recorded-array.js";
import { openRecording, type Recording } from "../../input/recording.js";
import { screenInput } from "../../input/screening.js";
import { type AudioOutput, createAudioWriter, EAR_CHANNELS } from "../../output/audio-output.js";
import {
  createDecodingWriter,
  type Decoder,
  designDecoder,
  type Playback,
  playbackKindOf,
} from "../../output/decoder.js";
import { type CreateOutput, inputsAt, withOutputs } from "../../output/output-files.js";
import {
  type AudioKind,
  checkOutputName,
  defaultOutput,
  isAmbName,
  STEMS,
  stemPath,
} from "../../output/output-names.js";
import { clippingWarnings, type WrittenAudio } from "../../output/written-audio.js";
import { type PumpOptions, pump } from "../../pump.js";
import type { Jobs } from "./jobs.js";
import { writeStems } from "./write-stems.js";

/** How a recording is encoded, whichever it is and wherever it goes. Plain data, which can pass to a worker. */
export interface Encoding extends InputFormatFlags, ChannelFlags, OutputFlags {
  /** Without one, a recording must be known to be Ambisonic. */
  readonly array?: LoadedArray;
  readonly settings: EncoderSettings;
  /** Decodes each audio output for headphones or loudspeakers. */
  readonly playback?: Playback;
  /** Where an HRTF set came from, so that it is never replaced. */
  readonly hrtfPath?: string;
  readonly stems?: boolean;
}

/** Stand-ins for `designEncoder` and `designDecoder`, to reuse designs. */
export interface Designers {
  /** Where a microphone is dead, the array and the channel numbers both lack it. */
  readonly design?: (options: EncoderOptions, channelNumbers: readonly number[]) => EncoderDesign;
  readonly designDecoder?: typeof designDecoder;
}

export interface EncodeJob extends Encoding, Designers, PumpOptions {
  readonly inputs: readonly string[];
  /** Beside the first input by default. */
  readonly output?: string;
  /** Where to write the tracks file. */
  readonly tracks?: string;
  readonly force?: boolean;
  /** How many threads share the recording. One by default, so that the output does not depend on the machine. */
  readonly jobs?: number;
  readonly onTracks?: (record: TrackRecord) => void;
}

interface Plan {
  readonly input: Recording;
  readonly design: EncoderDesign;
  readonly decoder?: Decoder;
  /** The output, then any stems. */
  readonly paths: readonly string[];
  readonly audio: AudioOutput;
  readonly jobs?: Jobs;
}

/** Encodes from file to file in flat memory. */
export async function encodeFile(job: EncodeJob): Promise<WrittenAudio> {
  const started = process.uptime();
  const kind = kindOf(job, job.output);
  const recording = await openRecording(job.inputs, job, job.array);
  let jobs: Jobs | undefined;
  try {
    if (job.jobs && job.jobs > 1) jobs = (await import("./jobs.js")).startJobs(recording, job.jobs, console.error);
    const recorded = recordedArrayOf(recording, { ...job, ...job.settings });
    const { mount } = recorded;
    const { sampleRate, timeReference, slate } = recorded.recording.header;
    // Without a look at the sources, Ambisonics of a high enough order would only be converted.
    const method = job.settings.method ?? (job.stems || job.tracks ? "parametric" : undefined);
    const drawn = { ...job.settings, method, mount, array: recorded.array.geometry, sampleRate };
    const designing = jobs?.design(drawn);
    const microphones = await microphonesIn(recorded.recording, recorded.array);
    const screening = { ...job, highPass: job.settings.highPass, mount };
    const { input, array, warnings } = await screenInput(microphones, recorded.array, screening);
    const options = { ...drawn, array: array.geometry };
    const learnt = learnFrom(input.stored, options);
    // A worker's design is for the drawing, and serves unless a microphone is dead or a body is learnt.
    const ready = await designing;
    const design = designWith(options, learnt, (each) =>
      ready && each.array === drawn.array ? ready : (job.design?.(each, input.channelNumbers) ?? designEncoder(each)),
    );
    const { order } = design;
    const decoder = job.playback && (job.designDecoder ?? designDecoder)(job.playback, { order, sampleRate });
    const ending = isAmbisonic(kind) ? kind + order : (decoder?.name ?? kind);
    const output = job.output ?? defaultOutput(job.inputs[0], kind, ending);
    const paths = [output, ...(job.stems ? STEMS.map((stem) => stemPath(output, stem)) : [])];
    const inputs = [...input.inputs, ...inputsAt(job.array?.path, job.hrtfPath, job.playback?.layout?.path)];
    const held = decoder?.audio ?? { channels: isAmbisonic(kind) ? channelsFromAmbix(kind, order) : EAR_CHANNELS };
    const audio = { ...held, holds: kind, sampleRate, timeReference, slate, bits: job.bits, gain: job.gain, inputs };
    const written = await withOutputs({ inputs, force: job.force }, (create) =>
      writeFiles(job, { input, design, decoder, paths, audio, jobs }, create),
    );
    return {
      ...written,
      content: decoder ? `${decoder.name} from order ${order}` : describeContent(kind, design),
      channelNote: [...recorded.notes, microphones.note ?? []].flat().join(" ") || undefined,
      learnt: learnt && describeLearnt(learnt, input.channelNumbers),
      warnings: [...new Set([recorded, microphones, { warnings }, design, written].flatMap((each) => each.warnings))],
      elapsed: process.uptime() - started,
    };
  } finally {
    await jobs?.close();
    await recording.close();
  }
}

/** What the flags and the output's name ask for, if they agree. */
export function kindOf({ playback, settings, format, bits }: Encoding, output = ""): AudioKind {
  const decoded = playback ? playbackKindOf(playback) : settings.method === "bsm" ? "binaural" : undefined;
  if (decoded && format) {
    const what = describeSignal({ format: decoded });
    throw new InputError(`--format arranges Ambisonic channels, but this output is ${what}.\nLeave it out.`);
  }
  const kind = decoded ?? format ?? (isAmbName(output) ? "fuma" : "ambix");
  checkOutputName(output, kind, { bits, order: settings.order ?? 3 });
  return kind;
}

function describeContent(kind: AudioKind, { order, channelCount }: EncoderDesign): string {
  if (!isAmbisonic(kind)) return kind;
  return `order ${order} ${FORMAT_NAMES[kind]}, ${channelCount} channel${channelCount === 1 ? "" : "s"}`;
}

async function writeFiles(
  job: EncodeJob,
  { input, design, decoder, paths, audio, jobs }: Plan,
  create: CreateOutput,
): Promise<Omit<WrittenAudio, "content" | "elapsed">> {
  const { sampleRate } = design;
  const writers = paths
    .map((path) => createAudioWriter(path, audio, create))
    .map((writer) => (decoder ? createDecodingWriter(decoder, writer) : writer));
  const [output, sources, ambience] = writers;
  const tracksSink = job.tracks === undefined ? undefined : create(job.tracks);
  const tracks = tracksSink && createTracksWriter((text) => tracksSink(Buffer.from(text)));
  const onTracks = (record: TrackRecord): void => {
    tracks?.write(record);
    job.onTracks?.(record);
  };

  const options: StreamOptions = { aligned: true, reuseBlocks: true, onTracks: (tracks || job.onTracks) && onTracks };
  const { stems = false } = job;
  const seek = writers.every((writer) => writer.seek)
    ? (frame: number): void => {
        for (const writer of writers) writer.seek?.(frame);
      }
    : undefined;
  const encoded = jobs?.encode(input, { design, stems, tracks: options.onTracks !== undefined }, { onTracks, seek });
  const encoder: OperatorFunction<AudioBlock, AudioBlock> = stems
    ? pipe(encoded ? map(stemsIn) : encodeStems(design, options), writeStems(sources, ambience))
    : encoded
      ? identity
      : encode(design, options);
  const adviceIfLong = job.jobs === undefined && input.stored && !design.filters ? adviseJobs() : undefined;
  const pumping = { ...job, ready: create.ready, adviceIfLong };
  const warnings = await pump(encoded ?? input, pipe(encoder, map(output.write)), pumping);
  for (const writer of writers) writer.finish();
  tracks?.finish();
  return {
    paths: job.tracks === undefined ? paths : [...paths, job.tracks],
    seconds: output.frameCount / sampleRate,
    peak: output.peak,
    isClipped: output.clippedCount > 0,
    warnings: [...(decoder?.warnings ?? []), ...warnings, ...clippingWarnings(paths, writers, job)],
  };
}

/** The channels of the sources, and then those of the ambience. */
function stemsIn(block: AudioBlock): Stems {
  return { sources: block.slice(0, block.length / 2), ambience: block.slice(block.length / 2) };
}

function adviseJobs(): string | undefined {
  const cores = availableParallelism();
  return cores > 1 ? `This runs on one core. With --jobs ${cores}, it would use all of them.` : undefined;
}
