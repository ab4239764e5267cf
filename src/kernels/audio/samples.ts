// Audio samples between the layouts of files ([frame][channel]) and of streams ([channel][frame]).
import { LANES } from "../view.js";
import { Floats, type Workspace } from "../workspace.js";

/** How a sample of up to four bytes is stored. Integers of one byte are unsigned. */
export interface Packing {
  readonly isFloat: boolean;
  readonly bytesPerSample: number;
  readonly littleEndian: boolean;
}

/** Room for [channel][frame], padded to whole vectors both ways. */
export interface Rows {
  readonly channels: readonly Floats[];
  /** Bytes from one channel to the next. */
  readonly pitch: number;
}

/** Floats between rows, so that rows of a power of two do not compete for the same places in the cache. */
const ROW_GAP = 16;
/** A byte index that selects zero. */
const NO_BYTE = 0x80;

const padded = (count: number): number => LANES * Math.ceil(count / LANES);

export function createRows(channelCount: number, frames: number, { heap }: Pick<Workspace, "heap">): Rows {
  const pitch = 4 * (padded(frames) + ROW_GAP);
  const address = heap.allocate(pitch * padded(channelCount));
  const channels = Array.from({ length: channelCount }, (_, row) => new Floats(heap, address + row * pitch, frames));
  return { channels, pitch };
}

/** The floats that the kernels may touch for this many interleaved frames. */
export function interleavedLength(channelCount: number, frames: number): number {
  return channelCount * padded(frames) + LANES;
}

/** Writes the first `frames` of the rows to `out`, from its index `at` on. Returns their largest magnitude. */
export function interleave(out: Floats, at: number, { channels, pitch }: Rows, frames: number): number {
  checkRoom(out.length - at, channels, frames);
  if (frames % LANES > 0) {
    for (const { heap, address } of channels) heap.floats.fill(0, address / 4 + frames, address / 4 + padded(frames));
  }
  return out.heap.kernels.interleave(out.address + 4 * at, channels[0].address, pitch, channels.length, frames);
}

export function deinterleave({ channels, pitch }: Rows, interleaved: Floats, frames: number): void {
  checkRoom(interleaved.length, channels, frames);
  interleaved.heap.kernels.deinterleave(channels[0].address, pitch, interleaved.address, channels.length, frames);
}

/** Gives the function that turns the first `count` samples packed in the bytes of `packed` into floats. */
export function createWidener(
  { isFloat, bytesPerSample, littleEndian }: Packing,
  workspace: Workspace,
): (out: Floats, packed: Floats, count: number) => void {
  const order = Uint8Array.from({ length: 4 * LANES }, (_, index) => {
    const significance = (index % 4) - (4 - bytesPerSample);
    if (significance < 0) return NO_BYTE;
    return (index >> 2) * bytesPerSample + (littleEndian ? significance : bytesPerSample - 1 - significance);
  });
  const { heap } = workspace;
  const address = heap.allocate(order.length);
  new Uint8Array(heap.floats.buffer).set(order, address);
  return (out, packed, count) => {
    if (padded(count) > Math.min(out.length, packed.length)) throw new RangeError(`No room for ${count} samples.`);
    heap.kernels.widen(out.address, packed.address, count, bytesPerSample, address, Number(isFloat));
  };
}

/** out[at…] = source[from…], with zeros for NaN and for magnitudes from `limit` up. Returns how many it replaced. */
export function copyBelow(out: Floats, at: number, source: Floats, from: number, count: number, limit: number): number {
  if (at + count > out.length || from + count > source.length) throw new RangeError(`No room for ${count} samples.`);
  return out.heap.kernels.copyBelow(out.address + 4 * at, source.address + 4 * from, count, limit);
}

/**
 * Gives [row][first sample, Σ x, Σ (n + ½) x, Σ x²] of `audio` [row][sample n] as it then is, where x is a sample less
 * the first. Rows are whole vectors. Reused.
 */
export function createMoments(audio: Floats, rows: number): () => Float32Array {
  const { heap } = audio;
  const out = new Floats(heap, heap.allocate(4 * LANES * rows), LANES * rows);
  return () => {
    heap.kernels.moments(out.address, audio.address, rows, audio.length / rows);
    return out.values;
  };
}

function checkRoom(length: number, channels: readonly Floats[], frames: number): void {
  if (frames <= channels[0].length && interleavedLength(channels.length, frames) <= length) return;
  throw new RangeError(`No room for ${frames} frames.`);
}
