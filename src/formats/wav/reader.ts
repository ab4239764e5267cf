import { InputError } from "../../input-error.js";
import { createBlock } from "../../signal/audio-block.js";
import { createDeinterleaver } from "./deinterleave.js";
import { frameBytes, type ParsedHeader, type Parser, parseHeader, type WavHeader } from "./header.js";
import { marksOf } from "./marks/marks.js";
import { timeReferenceOf } from "./marks/metadata.js";
import { slateOf } from "./marks/slate.js";
import { readTrailer, TOLERATED_EXTRA_BYTES, type Trailer } from "./trailer.js";

/** Reads a WAV file front to back without seeking, so it also reads pipes. */
export interface WavReader {
  /** Known once the bytes pushed reach the first sample. */
  readonly header: WavHeader | undefined;
  /** Takes the next bytes, which it does not keep. Returns the frames they complete, valid until the next call. */
  push(bytes: Uint8Array): readonly Float32Array<ArrayBuffer>[] | undefined;
  /** Marks the end of the file. Returns a warning for each fault that was worked around. */
  finish(): string[];
}

export interface DecodedWav {
  readonly channels: Float32Array<ArrayBuffer>[];
  readonly sampleRate: number;
  readonly warnings: string[];
}

/** What SoX and arecord declare on a pipe, give or take a frame, in place of a length that they do not know. */
const PLACEHOLDER_BYTES = { low: 0x7fff0000, high: 0x80000000 };

/** `label` names the file in messages. Without a `trailer` the input is a stream, which need not state its length. */
export function createWavReader(label: string, trailer?: Trailer): WavReader {
  const feedHeader = createFeeder(parseHeader(label));
  let header: WavHeader | undefined;
  let frames: FrameDecoder | undefined;
  let byteCount = 0;

  return {
    get header() {
      return header;
    },
    push(bytes) {
      byteCount += bytes.length;
      if (frames) return frames.push(bytes);
      const parsed = feedHeader(bytes);
      if (!parsed) return undefined;
      header = completed(parsed.result, trailer, label);
      frames = createFrameDecoder(header);
      return frames.push(parsed.rest);
    },
    finish() {
      if (header && frames) {
        const isOpenStream = !trailer && header.frameCount === undefined;
        const lengthWarning = isOpenStream ? undefined : describeLength(label, header, frames.frameCount, byteCount);
        const sampleWarning = `${label} has NaN or infinite samples (${frames.nonFiniteCount}), which were read as silence.`;
        return [...(lengthWarning ? [lengthWarning] : []), ...(frames.nonFiniteCount > 0 ? [sampleWarning] : [])];
      }
      if (byteCount === 0) throw new InputError(`${label} is empty.\nCopy or export the recording again.`);
      throw new InputError(`${label} ends before any audio: it is cut off, damaged or not a WAV file.`);
    },
  };
}

/** Reads a file that is already in memory. `label` names it in messages. */
export function decodeWav(bytes: Uint8Array, label = "The file"): DecodedWav {
  const read = (position: number, length: number): Uint8Array => bytes.subarray(position, position + length);
  const reader = createWavReader(label, readTrailer({ byteCount: bytes.length, read }, label));
  const block = reader.push(bytes);
  const warnings = reader.finish();
  const { channelCount, sampleRate } = reader.header as WavHeader;
  return { channels: block ? [...block] : createBlock(channelCount, 0), sampleRate, warnings };
}

/** The frames that a file really holds: its header may declare more, or no length at all. */
export function framesHeld(header: WavHeader, byteCount: number): number {
  return Math.min(header.frameCount ?? Infinity, Math.floor((byteCount - header.dataStart) / frameBytes(header)));
}

function completed({ metadata, ...header }: ParsedHeader, trailer: Trailer | undefined, label: string): WavHeader {
  const chunks = { ...trailer?.metadata, ...metadata };
  const dataBytes = (header.frameCount ?? 0) * frameBytes(header);
  const isPlaceholder = dataBytes >= PLACEHOLDER_BYTES.low && dataBytes <= PLACEHOLDER_BYTES.high;
  return {
    ...header,
    frameCount: (trailer ? trailer.audioGoesOn : isPlaceholder) ? undefined : header.frameCount,
    timeReference: timeReferenceOf(chunks, header.littleEndian),
    slate: slateOf(chunks),
    marks: marksOf(chunks, header, label),
  };
}

/** Answers a parser's requests from pieces of any size, until it has its result. */
function createFeeder<Result>(
  parser: Parser<Result>,
): (bytes: Uint8Array) => { result: Result; rest: Uint8Array } | undefined {
  let step = parser.next();
  let gathered: number[] = [];
  let served = 0;
  return (bytes) => {
    let rest = bytes;
    while (!step.done) {
      const request = step.value;
      const wanted = "read" in request ? request.read : request.skip;
      const taken = rest.subarray(0, wanted - served);
      if ("read" in request) for (const byte of taken) gathered.push(byte);
      served += taken.length;
      rest = rest.subarray(taken.length);
      if (served < wanted) return undefined;
      step = parser.next(Uint8Array.from(gathered));
      gathered = [];
      served = 0;
    }
    return { result: step.value, rest };
  };
}

interface FrameDecoder {
  frameCount: number;
  nonFiniteCount: number;
  push: WavReader["push"];
}

function createFrameDecoder(header: WavHeader): FrameDecoder {
  const stride = frameBytes(header);
  /** The start of a frame that straddles two pushes. */
  const partial = new Uint8Array(stride);
  let partialBytes = 0;
  let bytesLeft = (header.frameCount ?? Number.POSITIVE_INFINITY) * stride;
  const deinterleave = createDeinterleaver(header);
  let storage = createBlock(header.channelCount, 0);
  let block = storage;

  return {
    frameCount: 0,
    nonFiniteCount: 0,
    push(bytes) {
      let audio = bytes.subarray(0, Math.min(bytes.length, bytesLeft));
      bytesLeft -= audio.length;
      const length = Math.floor((partialBytes + audio.length) / stride);
      if (length === 0) {
        partial.set(audio, partialBytes);
        partialBytes += audio.length;
        return undefined;
      }

      if (length > storage[0].length) storage = createBlock(header.channelCount, length);
      if (length !== block[0].length) block = storage.map((samples) => samples.subarray(0, length));
      if (partialBytes > 0) {
        partial.set(audio.subarray(0, stride - partialBytes), partialBytes);
        audio = audio.subarray(stride - partialBytes);
        this.nonFiniteCount += deinterleave(block, 0, partial);
      }
      this.nonFiniteCount += deinterleave(block, partialBytes > 0 ? 1 : 0, audio);
      partialBytes = audio.length % stride;
      partial.set(audio.subarray(audio.length - partialBytes));

      this.frameCount += length;
      return block;
    },
  };
}

/** A warning, where the file does not hold what its header declares. */
export function describeLength(
  label: string,
  header: WavHeader,
  frameCount: number,
  byteCount: number,
): string | undefined {
  const seconds = (frames: number): string => `${(frames / header.sampleRate).toFixed(2)} s`;
  const found = seconds(frameCount);
  if (header.frameCount === undefined) {
    return frameCount > 0 ? `${label} has an unfinished header, so it was read to its end: ${found}.` : undefined;
  }
  if (frameCount < header.frameCount) {
    return `${label} is cut off: it holds ${found} of the ${seconds(header.frameCount)} that it declares.`;
  }
  const extraBytes = byteCount - header.fileBytes;
  if (extraBytes <= TOLERATED_EXTRA_BYTES || header.fileBytes <= frameCount * frameBytes(header)) return undefined;
  return (
    `${label} goes on for ${extraBytes} bytes past its declared end, and only the declared ${found} were read. ` +
    "If the rest is audio, recover it with: ffmpeg -ignore_length 1 -i INPUT -c copy -rf64 auto OUTPUT.wav"
  );
}
