import { InputError } from "../../input-error.js";
import { createQuantiser } from "../../kernels/audio/quantise.js";
import { createRows, interleave, interleavedLength } from "../../kernels/audio/samples.js";
import { Workspace } from "../../kernels/workspace.js";
import { channelsToAmbix, isAmbisonic, type SignalFormat } from "../../math/ambisonic-formats.js";
import { type AudioBlock, piecesOf } from "../../signal/audio-block.js";
import { formatWavHeader, sampleBytesOf, type WavLayout } from "./output-header.js";

/** Stores bytes at a position in the file. They are valid only during the call. */
export type ByteSink = (bytes: Uint8Array, position: number) => void;

export interface WavWriter {
  readonly frameCount: number;
  /** The largest magnitude so far, before any clipping; full scale is 1. */
  readonly peak: number;
  /** Samples that did not fit in an integer. Complete after `finish`. */
  readonly clippedCount: number;
  /** Does not keep the block. */
  write(block: AudioBlock): void;
  /** Moves to the frame at which the next block goes. A stream has no way to. No frame may be left out or written twice. */
  readonly seek?: (frame: number) => void;
  /** Writes what is still buffered, then the header. */
  finish(): void;
}

const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;
/** Larger means fewer writes; smaller stays in the second-level cache until it is written. */
const WRITE_BYTES = 1 << 18;
/** Blocks enter kernel memory whole up to this length, which makes no garbage, and in pieces beyond it. */
const LONGEST_PIECE = 2048;

/** A stream is written strictly in order, so its header comes first and states no length. */
export function createWavWriter(layout: WavLayout, sink: ByteSink, { isStream = false } = {}): WavWriter {
  const { channelCount, bits = "32f" } = layout;
  const workspace = new Workspace("samples");
  const rows = createRows(channelCount, LONGEST_PIECE, workspace);
  const buffer = workspace.floats(WRITE_BYTES / FLOAT_BYTES + interleavedLength(channelCount, LONGEST_PIECE));
  const quantiser = bits === "32f" ? undefined : createQuantiser(bits, workspace);
  const bytes = new Uint8Array(buffer.values.buffer, buffer.address, buffer.length * FLOAT_BYTES);
  const dataStart = formatWavHeader(layout, isStream ? undefined : 0).length;
  const positionOf = (sample: number): number => dataStart + sample * sampleBytesOf(layout);
  /** Samples in the buffer, and the place of its first one. */
  let [buffered, place] = [0, 0];
  let frameCount = 0;
  let peak = 0;

  const flush = (): void => {
    if (isStream && place === 0) sink(formatWavHeader(layout), 0);
    quantiser?.pack(buffer, buffered, place);
    sink(bytes.subarray(0, buffered * sampleBytesOf(layout)), positionOf(place));
    place += buffered;
    buffered = 0;
  };
  const seek = (frame: number): void => {
    if (frame * channelCount === place + buffered) return;
    flush();
    place = frame * channelCount;
  };
  const writePiece = (piece: AudioBlock): void => {
    const { length } = piece[0];
    for (let channel = 0; channel < channelCount; channel++) rows.channels[channel].values.set(piece[channel]);
    peak = Math.max(peak, interleave(buffer, buffered, rows, length));
    frameCount += length;
    buffered += length * channelCount;
    if (buffered * FLOAT_BYTES >= WRITE_BYTES) flush();
  };

  return {
    get frameCount() {
      return frameCount;
    },
    get peak() {
      return peak;
    },
    get clippedCount() {
      return quantiser?.clippedCount ?? 0;
    },
    write(block) {
      if (block.length !== channelCount) throw new RangeError(`Got ${block.length} channels, not ${channelCount}.`);
      if (block[0].length <= LONGEST_PIECE) writePiece(block);
      else for (const piece of piecesOf(block, LONGEST_PIECE)) writePiece(piece);
    },
    seek: isStream ? undefined : seek,
    finish() {
      flush();
      if (isStream) return;
      const end = positionOf(frameCount * channelCount);
      if (end % 2 === 1) sink(new Uint8Array(1), end);
      sink(formatWavHeader(layout, frameCount), 0);
    },
  };
}

/** Makes a whole file of 32-bit floats in memory. With `holds`, the file says what its channels are. */
export function encodeWav(
  channels: AudioBlock,
  sampleRate: number,
  { holds }: { readonly holds?: SignalFormat } = {},
): Uint8Array<ArrayBuffer> {
  if (!(channels[0]?.length >= 0) || channels.some(({ length }) => length !== channels[0].length)) {
    throw new InputError("A WAV file needs one or more channels of one length. Give them as [channel][sample].");
  }
  if (!(Number.isInteger(sampleRate) && sampleRate > 0)) {
    throw new InputError(`The sample rate is ${sampleRate}, but must be a whole number of hertz, such as 48000.`);
  }
  if (holds !== undefined && !canHold(holds, channels.length)) {
    throw new InputError(
      `A file of ${channels.length} channels cannot be marked as "${holds}". Give "capsules" or "loudspeakers", "binaural" for two channels, or "ambix", "n3d" or "fuma" for whole orders.`,
    );
  }
  const layout = { channelCount: channels.length, sampleRate, holds };
  const dataBytes = channels.length * channels[0].length * sampleBytesOf(layout);
  const file = new Uint8Array(formatWavHeader(layout, 0).length + dataBytes);
  const writer = createWavWriter(layout, (bytes, at) => file.set(bytes, at));
  writer.write(channels);
  writer.finish();
  return file;
}

function canHold(format: SignalFormat, channelCount: number): boolean {
  if (isAmbisonic(format)) return channelsToAmbix(format, channelCount) !== undefined;
  return format === "capsules" || format === "loudspeakers" || (format === "binaural" && channelCount === 2);
}
