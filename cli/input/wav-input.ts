import { type BigIntStats, closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import type { StoredAudio } from "../../src/check/learning/sample.js";
import { createDeinterleaver } from "../../src/formats/wav/deinterleave.js";
import { frameBytes, type WavHeader } from "../../src/formats/wav/header.js";
import { createWavReader, describeLength, framesHeld } from "../../src/formats/wav/reader.js";
import { readTrailer, type SeekableFile, type Trailer } from "../../src/formats/wav/trailer.js";
import { InputError } from "../../src/input-error.js";
import { type AudioBlock, createBlock } from "../../src/signal/audio-block.js";
import { explainFailure, explainingFailure } from "../file-errors.js";

export interface StoredInput extends StoredAudio {
  /** Where some channels end before others, `read` goes on to here, with silence in them. */
  readonly paddedFrameCount?: number;
  /**
   * Once `read` has given all of it: says whether that found no fault. The input can then be finished without being
   * read in order.
   */
  readonly settle?: () => boolean;
}

/** Audio that is read once, front to back. Nothing is read until it is asked for: that is the back-pressure. */
export interface AudioInput {
  readonly label: string;
  readonly header: Pick<WavHeader, "channelCount" | "sampleRate" | "frameCount" | "timeReference" | "slate" | "marks">;
  /** Reads anywhere, and uses nothing up. Absent for a pipe. */
  readonly stored?: StoredInput;
  /** Which of its tracks is read, as a sentence, where a file holds more than this audio. */
  readonly note?: string;
  /** The next block, valid until the next call; nothing at the end. */
  next(): Promise<AudioBlock | undefined>;
  /** After the last block: a warning for each fault that was worked around. */
  finish(): string[];
  close(): Promise<void>;
}

export interface WavInput extends AudioInput {
  readonly header: WavHeader;
  readonly stats: BigIntStats;
  /** ffmpeg's name for it, where ffmpeg has decoded the audio. */
  readonly codec?: string;
  read(consume: (block: AudioBlock) => void): Promise<string[]>;
  /** Reads it a second time, from its start, while this is open. Absent for a pipe. */
  readonly reopen?: () => Promise<WavInput>;
}

/** Hands over each block, valid only during the call. Resolves to the warnings about the input. */
export async function readAll(input: AudioInput, consume: (block: AudioBlock) => void): Promise<string[]> {
  for (let block = await input.next(); block; block = await input.next()) consume(block);
  return input.finish();
}

/** Larger means fewer reads; smaller keeps the blocks in cache and Ctrl-C prompt. */
const CHUNK_BYTES = 1 << 19;
/** How long a file is worked on between turns of the event loop, which is when Ctrl-C is heard. */
const TURN_MS = 50;

/** Opens a file, a pipe or `-` (standard input), and reads as far as the first sample. */
export async function openWav(path: string): Promise<WavInput> {
  const isStandardInput = path === "-";
  if (isStandardInput && process.stdin.isTTY) {
    throw new InputError("Standard input is a terminal.\nPipe a WAV file in, or name one instead of -.");
  }
  const label = isStandardInput ? "standard input" : path;
  const stats = explainingFailure("read", label, () =>
    isStandardInput ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true }),
  );
  if (isStandardInput) return readWav(label, stats, process.stdin[Symbol.asyncIterator]());
  return stats.isFile() ? openStoredWav(label, path) : readWav(label, stats, chunksOfPipe(path));
}

/** A regular file: its path, or a descriptor that its owner keeps open. */
type Place = string | number;

export async function openStoredWav(label: string, place: Place): Promise<WavInput> {
  const [stats, trailer] = explainingFailure("read", label, () =>
    withDescriptor(place, (file) => [fstatSync(file, { bigint: true }), readTrailer(seekableAt(file), label)] as const),
  );
  const input = await readWav(label, stats, chunksOfFile(place), trailer);
  const { hasSilenced, ...stored } = storedIn(label, place, input.header, Number(stats.size));
  let isSettled = false;
  const settle = (): boolean => {
    // The file may have grown since it was opened.
    const byteCount = explainingFailure("read", label, () => withDescriptor(place, (file) => fstatSync(file).size));
    const isWhole = describeLength(label, input.header, stored.frameCount, byteCount) === undefined;
    isSettled = isWhole && !hasSilenced();
    return isSettled;
  };
  return {
    ...input,
    stored: { ...stored, settle },
    finish: () => (isSettled ? [] : input.finish()),
    reopen: () => openStoredWav(label, place),
  };
}

async function readWav(
  label: string,
  stats: BigIntStats,
  chunks: AsyncIterator<Uint8Array>,
  trailer?: Trailer,
): Promise<WavInput> {
  const reader = createWavReader(label, trailer);
  const close = async (): Promise<void> => void (await chunks.return?.());
  const nextChunk = async (): Promise<Uint8Array | undefined> => {
    try {
      return (await chunks.next()).value;
    } catch (error) {
      throw explainFailure("read", label, error);
    }
  };

  let first: AudioBlock | undefined;
  try {
    while (!reader.header) {
      const chunk = await nextChunk();
      if (chunk) first = reader.push(chunk);
      else reader.finish();
    }
  } catch (error) {
    await close();
    throw error;
  }

  const input: WavInput = {
    label,
    header: reader.header,
    stats,
    async next() {
      let block = first;
      first = undefined;
      while (!block) {
        const chunk = await nextChunk();
        if (!chunk) return undefined;
        block = reader.push(chunk);
      }
      return block;
    },
    read: (consume) => readAll(input, consume),
    finish: reader.finish,
    close,
  };
  return input;
}

function storedIn(
  label: string,
  place: Place,
  header: WavHeader,
  byteCount: number,
): StoredAudio & { hasSilenced(): boolean } {
  const { channelCount, dataStart } = header;
  const frameCount = framesHeld(header, byteCount);
  const stride = frameBytes(header);
  let silenced = 0;
  let buffer = new Uint8Array(0);
  let block = createBlock(channelCount, 0);
  let deinterleave: ReturnType<typeof createDeinterleaver> | undefined;
  const read = (start: number, length: number): AudioBlock => {
    if (length > block[0].length)
      [buffer, block] = [new Uint8Array(length * stride), createBlock(channelCount, length)];
    const wanted = Math.max(0, Math.min(length, frameCount - start));
    const count = withDescriptor(place, (file) =>
      readSync(file, buffer, 0, wanted * stride, dataStart + start * stride),
    );
    const frames = Math.floor(count / stride);
    deinterleave ??= createDeinterleaver(header);
    silenced += deinterleave(block, 0, buffer.subarray(0, frames * stride));
    return block.map((samples) => samples.subarray(0, frames));
  };
  return {
    channelCount,
    frameCount,
    hasSilenced: () => silenced > 0,
    read: (...span) => explainingFailure("read", label, () => read(...span)),
  };
}

function withDescriptor<Result>(place: Place, use: (file: number) => Result): Result {
  if (typeof place === "number") return use(place);
  const file = openSync(place, "r");
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

export function seekableAt(file: number): SeekableFile {
  const read = (position: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, position));
  };
  return { byteCount: fstatSync(file).size, read };
}

/** A regular file never keeps a read waiting, so it is read on this thread. The chunks are views of one buffer. */
async function* chunksOfFile(place: Place): AsyncGenerator<Uint8Array> {
  const file = typeof place === "number" ? place : openSync(place, "r");
  const buffer = new Uint8Array(CHUNK_BYTES);
  let lastTurn = Date.now();
  try {
    for (let position = 0; ; ) {
      const count = readSync(file, buffer, 0, buffer.length, position);
      if (count === 0) return;
      position += count;
      yield buffer.subarray(0, count);
      if (Math.abs(Date.now() - lastTurn) < TURN_MS) continue;
      await setImmediate();
      lastTurn = Date.now();
    }
  } finally {
    if (file !== place) closeSync(file);
  }
}

/** The chunks are views of one buffer. */
async function* chunksOfPipe(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const buffer = new Uint8Array(CHUNK_BYTES);
  try {
    while (true) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export function noAudioIn(label: string): InputError {
  return new InputError(`${label} holds no audio.\nCopy or export it again.`);
}
