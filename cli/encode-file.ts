import { statSync } from "node:fs";
import { format, parse } from "node:path";
import { map, type OperatorFunction, pipe } from "rxjs";
import type { MeasuredArray } from "../src/array/measured.js";
import { microphoneCountOf } from "../src/array/microphone-array.js";
import type { Head } from "../src/binaural/head.js";
import { createTracksWriter } from "../src/formats/tracks.js";
import { createWavWriter, type WavWriter } from "../src/formats/wav/writer.js";
import { InputError } from "../src/input-error.js";
import { type AudioBlock, createBlock } from "../src/signal/audio-block.js";
import {
  designBinaural,
  designEncoder,
  type EncoderDesign,
  encode,
  encodeStems,
  type StreamOptions,
  type TrackRecord,
} from "../streams/index.js";
import { createBinauralWriter } from "./binaural-writer.js";
import type { EncoderSettings } from "./flags.js";
import type { LoadedArray } from "./load-array.js";
import { type CreateOutput, withOutputs } from "./output-files.js";
import { pump } from "./pump.js";
import { openWav, type WavInput } from "./wav-input.js";
import { checkOutputName, describeLevel } from "./written-audio.js";

export interface EncodeJob {
  readonly input: string;
  readonly array: LoadedArray;
  readonly settings: EncoderSettings;
  readonly output: string;
  /** Decodes each audio output for headphones. */
  readonly binaural?: { readonly head?: Head; readonly hrtf?: MeasuredArray };
  readonly stems?: boolean;
  /** Where to write the tracks file. */
  readonly tracks?: string;
  readonly force?: boolean;
  readonly onTracks?: (record: TrackRecord) => void;
}

export interface EncodeResult {
  /** The output first. */
  readonly paths: readonly string[];
  /** What the output holds, in a few words. */
  readonly content: string;
  readonly seconds: number;
  /** Of the output; full scale is 1. */
  readonly peak: number;
  /** Seconds on the clock, with the design. */
  readonly elapsed: number;
  readonly warnings: readonly string[];
}

/** Encodes from file to file in flat memory. */
export async function encodeFile(job: EncodeJob): Promise<EncodeResult> {
  const started = performance.now();
  const input = await openWav(job.input);
  try {
    checkChannelCount(input, job.array);
    checkOutputName(job.output);
    const design = designEncoder({ ...job.settings, array: job.array.geometry, sampleRate: input.header.sampleRate });
    const inputs = [input.stats, ...(job.array.path ? [statSync(job.array.path, { bigint: true })] : [])];
    const written = await withOutputs({ inputs, force: job.force }, (create) => writeFiles(job, input, design, create));
    return { ...written, content: describeContent(job, design), elapsed: (performance.now() - started) / 1000 };
  } finally {
    await input.close();
  }
}

/** One line: what was written, its peak level and the speed. */
export function summarise({ paths, content, seconds, peak, elapsed }: EncodeResult): string {
  const speed = `${(seconds / elapsed).toFixed(1)}× real time`;
  return `Wrote ${paths.join(", ")}: ${content}, ${seconds.toFixed(1)} s, ${describeLevel(peak)}, ${speed}`;
}

function describeContent({ binaural }: EncodeJob, { method, order, channelCount }: EncoderDesign): string {
  if (method === "bsm") return "binaural";
  if (binaural) return `binaural from order ${order}`;
  return `order ${order} AmbiX, ${channelCount} channel${channelCount === 1 ? "" : "s"}`;
}

async function writeFiles(
  job: EncodeJob,
  input: WavInput,
  design: EncoderDesign,
  create: CreateOutput,
): Promise<Omit<EncodeResult, "content" | "elapsed">> {
  const paths = [job.output, ...(job.stems ? ["sources", "ambience"].map((stem) => stemPath(job.output, stem)) : [])];
  const { order, sampleRate } = design;
  const decoder = job.binaural && designBinaural({ order, sampleRate, hrtf: job.binaural.hrtf });
  const writers = paths.map((path) =>
    decoder ? createBinauralWriter(decoder, job.binaural?.head, create(path)) : createWavWriter(design, create(path)),
  );
  const [output, sources, ambience] = writers;
  const tracksSink = job.tracks === undefined ? undefined : create(job.tracks);
  const tracks = tracksSink && createTracksWriter((text) => tracksSink(Buffer.from(text)));
  const onTracks = (record: TrackRecord): void => {
    tracks?.write(record);
    job.onTracks?.(record);
  };

  const options: StreamOptions = { aligned: true, reuseBlocks: true, onTracks: (tracks || job.onTracks) && onTracks };
  const encoder = job.stems ? encodeThroughStems(design, options, sources, ambience) : encode(design, options);
  const warnings = await pump(input, pipe(encoder, map(output.write)));
  for (const writer of writers) writer.finish();
  tracks?.finish();
  return {
    paths: job.tracks === undefined ? paths : [...paths, job.tracks],
    seconds: output.frameCount / design.sampleRate,
    peak: output.peak,
    warnings: [...design.warnings, ...warnings],
  };
}

/** Writes the two stems, and passes on their sum in a reused block. */
function encodeThroughStems(
  design: EncoderDesign,
  options: StreamOptions,
  sourcesWriter: WavWriter,
  ambienceWriter: WavWriter,
): OperatorFunction<AudioBlock, AudioBlock> {
  let sum = createBlock(design.channelCount, 0);
  return pipe(
    encodeStems(design, options),
    map(({ sources, ambience }) => {
      sourcesWriter.write(sources);
      ambienceWriter.write(ambience);
      if (sum[0].length !== sources[0].length) sum = createBlock(design.channelCount, sources[0].length);
      sum.forEach((samples, channel) => {
        const direct = sources[channel];
        const diffuse = ambience[channel];
        for (let n = 0; n < samples.length; n++) samples[n] = direct[n] + diffuse[n];
      });
      return sum;
    }),
  );
}

function stemPath(output: string, stem: string): string {
  const { dir, name, ext } = parse(output);
  return format({ dir, name: /^\.wav$/i.test(ext) ? name : name + ext, ext: `.${stem}.wav` });
}

function checkChannelCount({ label, header: { channelCount } }: WavInput, array: LoadedArray): void {
  const microphoneCount = microphoneCountOf(array.geometry);
  if (channelCount === microphoneCount) return;
  throw new InputError(
    `${label} has ${channelCount} channel${channelCount === 1 ? "" : "s"}, ` +
      `but the array "${array.label}" has ${microphoneCount} microphones.\n` +
      'Give one channel per microphone, in the order of the array, or choose another from "parambi arrays".',
  );
}
