import type { BigIntStats } from "node:fs";
import type { WavLayout } from "../../src/formats/wav/output-header.js";
import { createWavWriter, type WavWriter } from "../../src/formats/wav/writer.js";
import type { ScaledChannel, SignalFormat } from "../../src/math/ambisonic-formats.js";
import { gainOfDecibels } from "../../src/math/decibels.js";
import { type AudioBlock, createBlock } from "../../src/signal/audio-block.js";
import { startEncoder } from "../containers/encoder.js";
import { CAPACITIES, checkCapacity, containerOf } from "../containers/output-containers.js";
import type { SampleFlags } from "../flags/output-flags.js";
import type { CreateOutput } from "./output-files.js";
import { isAmbName } from "./output-names.js";
import { openStandardOutput } from "./standard-output.js";

export interface AudioOutput
  extends SampleFlags,
    Pick<WavLayout, "sampleRate" | "timeReference" | "slate" | "channelMask"> {
  readonly holds: SignalFormat;
  /** What each channel of the file is made of. */
  readonly channels: readonly ScaledChannel[];
  /** Files that standard output must not lead to. */
  readonly inputs: readonly BigIntStats[];
}

export const EAR_CHANNELS: readonly ScaledChannel[] = [
  [0, 1],
  [1, 1],
];

/** Writes to a file of the container that its name means, or for `-` to standard output, with the channel order, gain and sample type that were asked for. */
export function createAudioWriter(path: string, output: AudioOutput, create: CreateOutput): WavWriter {
  const { channels, gain = 0, inputs, ...rest } = output;
  const layout = { ...rest, channelCount: channels.length, isBFormat: isAmbName(path) };
  const writer = openWriter(path, layout, inputs, create);
  const rearrange = createRearranger(channels.map(([source, factor]) => [source, factor * gainOfDecibels(gain)]));
  return feeding(writer, {
    write: (block) => writer.write(rearrange(block)),
    seek: writer.seek,
    finish: writer.finish,
  });
}

function openWriter(path: string, layout: WavLayout, inputs: readonly BigIntStats[], create: CreateOutput): WavWriter {
  if (path === "-") return createWavWriter(layout, openStandardOutput(inputs), { isStream: true });
  const container = containerOf(path);
  if (!container) return createWavWriter(layout, create(path));
  checkCapacity(container, layout);
  const stream = { ...layout, bits: layout.bits ?? CAPACITIES[container].bits[0] };
  const sink = create.converted(path, (temporary) => startEncoder(container, stream, path, temporary));
  return createWavWriter(stream, sink, { isStream: true });
}

/** Its result is valid until the next call. */
export function createRearranger(channels: readonly ScaledChannel[]): (block: AudioBlock) => AudioBlock {
  if (channels.every(([source, factor], channel) => source === channel && factor === 1)) {
    return (block) => (block.length > channels.length ? block.slice(0, channels.length) : block);
  }
  let result = createBlock(channels.length, 0);
  return (block) => {
    if (result[0].length !== block[0].length) result = createBlock(channels.length, block[0].length);
    channels.forEach(([source, factor], channel) => {
      const [from, to] = [block[source], result[channel]];
      for (let n = 0; n < to.length; n++) to[n] = factor * from[n];
    });
    return result;
  };
}

/** A writer that reports the figures of `writer`, and reaches it through other steps. */
export function feeding(writer: WavWriter, steps: Pick<WavWriter, "write" | "seek" | "finish">): WavWriter {
  return {
    get frameCount() {
      return writer.frameCount;
    },
    get peak() {
      return writer.peak;
    },
    get clippedCount() {
      return writer.clippedCount;
    },
    ...steps,
  };
}
