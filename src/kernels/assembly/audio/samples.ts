// Audio samples between the layouts of files ([frame][channel]) and of streams ([channel][frame]).
import { plusProduct, sumOfLanes, VECTOR } from "../view";

/** Stores the transpose of four vectors, `step` bytes apart, first to last. */
function storeColumns(to: i32, step: i32, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(to + step, i64x2.shuffle(lowAB, lowCD, 1, 3));
  v128.store(to + 2 * step, i64x2.shuffle(highAB, highCD, 0, 2));
  v128.store(to + 3 * step, i64x2.shuffle(highAB, highCD, 1, 3));
}

/**
 * Turns rows that are `pitch` bytes apart into frames, and returns their largest magnitude. Works on whole fours of
 * channels and of frames, so the rows are padded with zeros both ways, and `out` has room to spare.
 */
export function interleave(out: i32, rows: i32, pitch: i32, channels: i32, frames: i32): f32 {
  const stride = 4 * channels;
  let peak = f32x4.splat(0);
  for (let frame = 0; frame < frames; frame += 4) {
    // Last to first: spare lanes spill into the next frame's first channels, which are written after them.
    for (let channel = (channels - 1) & ~3; channel >= 0; channel -= 4) {
      const from = rows + channel * pitch + 4 * frame;
      const a = v128.load(from);
      const b = v128.load(from + pitch);
      const c = v128.load(from + 2 * pitch);
      const d = v128.load(from + 3 * pitch);
      storeColumns(out + frame * stride + 4 * channel, stride, a, b, c, d);
      const larger = f32x4.pmax(f32x4.pmax(f32x4.abs(a), f32x4.abs(b)), f32x4.pmax(f32x4.abs(c), f32x4.abs(d)));
      peak = f32x4.pmax(peak, larger);
    }
  }
  peak = f32x4.pmax(peak, f32x4.shuffle(peak, peak, 2, 3, 0, 1));
  return max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1));
}

/** Turns frames of floats into rows that are `pitch` bytes apart. Works on whole fours of channels and of frames. */
export function deinterleave(rows: i32, pitch: i32, floats: i32, channels: i32, frames: i32): void {
  const stride = 4 * channels;
  for (let channel = 0; channel < channels; channel += 4) {
    let from = floats + 4 * channel;
    let to = rows + channel * pitch;
    for (let frame = 0; frame < frames; frame += 4) {
      const third = from + 2 * stride;
      storeColumns(to, pitch, v128.load(from), v128.load(from + stride), v128.load(third), v128.load(third + stride));
      from += 4 * stride;
      to += VECTOR;
    }
  }
}

/**
 * Turns packed samples of `width` bytes into floats, in whole fours. The 16 byte indices at `order` move four samples
 * to the top of their lanes. Integers are scaled to ±1; those of one byte are unsigned.
 */
export function widen(out: i32, packed: i32, count: i32, width: i32, order: i32, isFloat: bool): void {
  const indices = v128.load(order);
  const offset = i32x4.splat(width === 1 ? 1 << 31 : 0);
  const gain = f32x4.splat(1.0 / 2147483648.0);
  for (let sample = 0; sample < count; sample += 4) {
    const lanes = i8x16.swizzle(v128.load(packed + sample * width), indices);
    if (isFloat) v128.store(out + 4 * sample, lanes);
    else v128.store(out + 4 * sample, f32x4.mul(f32x4.convert_i32x4_s(v128.xor(lanes, offset)), gain));
  }
}

/** Copies floats, with zeros for NaN and for magnitudes from `limit` up. Returns how many it replaced. */
export function copyBelow(out: i32, from: i32, count: i32, limit: f32): i32 {
  const limits = f32x4.splat(limit);
  let kept = i32x4.splat(0);
  let at = 0;
  for (; at + VECTOR <= 4 * count; at += VECTOR) {
    const values = v128.load(from + at);
    const sound = f32x4.lt(f32x4.abs(values), limits);
    v128.store(out + at, v128.and(values, sound));
    kept = i32x4.sub(kept, sound);
  }
  kept = i32x4.add(kept, i32x4.shuffle(kept, kept, 2, 3, 0, 1));
  let replaced = (at >> 2) - i32x4.extract_lane(kept, 0) - i32x4.extract_lane(kept, 1);
  for (; at < 4 * count; at += 4) {
    const value = f32.load(from + at);
    const sound = abs(value) < limit;
    f32.store(out + at, sound ? value : 0);
    if (!sound) replaced++;
  }
  return replaced;
}

/**
 * Stores each row's first sample, and Σ x, Σ (n + ½) x and Σ x² of what its samples n differ from that by. An offset then
 * costs no precision. `count` is whole vectors.
 */
export function moments(out: i32, rows: i32, rowCount: i32, count: i32): void {
  const step = f32x4.splat(4);
  for (let row = 0, at = rows; row < rowCount; row++) {
    const first = v128.load32_splat(at);
    let times = f32x4(0.5, 1.5, 2.5, 3.5);
    let sum = f32x4.splat(0);
    let moment = sum;
    let energy = sum;
    for (const end = at + 4 * count; at < end; at += VECTOR) {
      const values = f32x4.sub(v128.load(at), first);
      sum = f32x4.add(sum, values);
      moment = plusProduct(moment, times, values);
      energy = plusProduct(energy, values, values);
      times = f32x4.add(times, step);
    }
    v128.store(out + VECTOR * row, first);
    store<f32>(out + VECTOR * row, sumOfLanes(sum), 4);
    store<f32>(out + VECTOR * row, sumOfLanes(moment), 8);
    store<f32>(out + VECTOR * row, sumOfLanes(energy), 12);
  }
}
