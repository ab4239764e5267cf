import { createRows, interleave, interleavedLength } from "../../kernels/samples.js";
import { Workspace } from "../../kernels/workspace.js";
import { type AudioBlock, piecesOf } from "../../signal/audio-block.js";
import { DS64_BYTES, EXTENSIBLE_FORMAT_BYTES, NO_SIZE, TAG_EXTENSIBLE, TAG_FLOAT, viewOf } from "./header.js";

export interface WavLayout {
  readonly channelCount: number;
  readonly sampleRate: number;
}

/** Stores bytes at a position in the file. They are valid only during the call. */
export type ByteSink = (bytes: Uint8Array, position: number) => void;

export interface WavWriter {
  readonly frameCount: number;
  /** The largest magnitude so far; full scale is 1. */
  readonly peak: number;
  /** Does not keep the block. */
  write(block: AudioBlock): void;
  /** Writes what is still buffered, then the header. */
  finish(): void;
}

const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;
/** RIFF, then the chunks JUNK or ds64, fmt, fact and data. */
const HEADER_BYTES = 12 + (8 + DS64_BYTES) + (8 + EXTENSIBLE_FORMAT_BYTES) + (8 + 4) + 8;
/** Larger means fewer writes; smaller stays in the second-level cache until it is written. */
const WRITE_BYTES = 1 << 18;
/** Blocks enter kernel memory whole up to this length, which makes no garbage, and in pieces beyond it. */
const LONGEST_PIECE = 2048;
/** KSDATAFORMAT_SUBTYPE_IEEE_FLOAT after its leading format tag. */
const GUID_TAIL = [0x00, 0x00, 0x10, 0x00, 0x80, 0x00, 0x00, 0xaa, 0x00, 0x38, 0x9b, 0x71];

/** Writes 32-bit float, extensible, with channel mask 0 so that no player maps the channels to loudspeakers. */
export function createWavWriter(layout: WavLayout, sink: ByteSink): WavWriter {
  const { channelCount } = layout;
  const workspace = new Workspace();
  const rows = createRows(channelCount, LONGEST_PIECE, workspace);
  const buffer = workspace.floats(WRITE_BYTES / SAMPLE_BYTES + interleavedLength(channelCount, LONGEST_PIECE));
  const bytes = new Uint8Array(buffer.values.buffer, buffer.address, buffer.length * SAMPLE_BYTES);
  let buffered = 0;
  let position = HEADER_BYTES;
  let frameCount = 0;
  let peak = 0;

  const flush = (): void => {
    sink(bytes.subarray(0, buffered), position);
    position += buffered;
    buffered = 0;
  };
  const writePiece = (piece: AudioBlock): void => {
    const { length } = piece[0];
    for (let channel = 0; channel < channelCount; channel++) rows.channels[channel].values.set(piece[channel]);
    peak = Math.max(peak, interleave(buffer, buffered / SAMPLE_BYTES, rows, length));
    frameCount += length;
    buffered += length * channelCount * SAMPLE_BYTES;
    if (buffered >= WRITE_BYTES) flush();
  };

  return {
    get frameCount() {
      return frameCount;
    },
    get peak() {
      return peak;
    },
    write(block) {
      if (block.length !== channelCount) throw new RangeError(`Got ${block.length} channels, not ${channelCount}.`);
      if (block[0].length <= LONGEST_PIECE) writePiece(block);
      else for (const piece of piecesOf(block, LONGEST_PIECE)) writePiece(piece);
    },
    finish() {
      flush();
      sink(formatWavHeader(layout, frameCount), 0);
    },
  };
}

/** Makes a whole file in memory. */
export function encodeWav(channels: AudioBlock, sampleRate: number): Uint8Array<ArrayBuffer> {
  const file = new Uint8Array(HEADER_BYTES + channels.length * channels[0].length * SAMPLE_BYTES);
  const writer = createWavWriter({ channelCount: channels.length, sampleRate }, (bytes, at) => file.set(bytes, at));
  writer.write(channels);
  writer.finish();
  return file;
}

/** Always of one size: past 4 GiB the JUNK chunk becomes the ds64 chunk of RF64 (EBU Tech 3306). */
export function formatWavHeader({ channelCount, sampleRate }: WavLayout, frameCount: number): Uint8Array {
  const stride = channelCount * SAMPLE_BYTES;
  const dataBytes = frameCount * stride;
  const riffBytes = HEADER_BYTES - 8 + dataBytes;
  const isLong = riffBytes >= NO_SIZE;
  const size = (value: number): number[] => unsigned(4, isLong ? NO_SIZE : value);
  const longSize = (value: number): number[] => unsigned(8, isLong ? value : 0);
  const chunk = (name: string, ...fields: number[][]): number[] => {
    const body = fields.flat();
    return [...ascii(name), ...unsigned(4, body.length), ...body];
  };

  return Uint8Array.from([
    ...ascii(isLong ? "RF64" : "RIFF"),
    ...size(riffBytes),
    ...ascii("WAVE"),
    ...chunk(isLong ? "ds64" : "JUNK", longSize(riffBytes), longSize(dataBytes), longSize(frameCount), unsigned(4, 0)),
    ...chunk(
      "fmt ",
      unsigned(2, TAG_EXTENSIBLE),
      unsigned(2, channelCount),
      unsigned(4, sampleRate),
      unsigned(4, sampleRate * stride),
      unsigned(2, stride),
      unsigned(2, 8 * SAMPLE_BYTES),
      unsigned(2, 22), // bytes that follow
      unsigned(2, 8 * SAMPLE_BYTES), // valid bits
      unsigned(4, 0), // channel mask
      unsigned(4, TAG_FLOAT),
      GUID_TAIL,
    ),
    ...chunk("fact", size(frameCount)),
    ...ascii("data"),
    ...size(dataBytes),
  ]);
}

function unsigned(byteCount: number, value: number): number[] {
  const bytes = new Uint8Array(8);
  viewOf(bytes).setBigUint64(0, BigInt(value), true);
  return [...bytes.subarray(0, byteCount)];
}

function ascii(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0));
}
