// Real FFTs of four channels at a time. A frame of 2 hop samples is packed into hop complex points.

import { COMPLEX, imaginary, productDifference, productSum, real, storeComplex, VECTOR, View } from "../view";
import { transformLanes } from "./butterflies";

/** Smaller spectra are likely to be in the cache already, where clearing them only costs time. */
const LARGE_BYTES: i32 = 1 << 18;

/** The tables and room of one size of FFT. The fields are written by `kernels/audio/fourier.ts`. */
@unmanaged
class Plan {
  hop: i32;
  /** Samples from frame to frame. */
  step: i32;
  places: i32;
  twiddles: i32;
  /** exp(−jπ k / hop) as pairs of floats, for k up to hop / 2. */
  turns: i32;
  /** Each has room for hop + 4 complex vectors. */
  input: i32;
  output: i32;
}

/** Stores the transpose of four vectors. */
function storeTransposed(a: v128, b: v128, c: v128, d: v128, toA: i32, toB: i32, toC: i32, toD: i32): void {
  const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  // Last to first: where spare lanes share the last channel's address, that channel is written last.
  v128.store(toD, i64x2.shuffle(highAB, highCD, 1, 3));
  v128.store(toC, i64x2.shuffle(highAB, highCD, 0, 2));
  v128.store(toB, i64x2.shuffle(lowAB, lowCD, 1, 3));
  v128.store(toA, i64x2.shuffle(lowAB, lowCD, 0, 2));
}

/** Four rows `stride` apart, of which `spare` follow the first, become four vectors `step` apart. */
function rowsToLanes(to: i32, step: i32, from: i32, stride: i32, spare: i32): void {
  const b = real(from + min(1, spare) * stride);
  const c = real(from + min(2, spare) * stride);
  const d = real(from + min(3, spare) * stride);
  storeTransposed(real(from), b, c, d, to, to + step, to + 2 * step, to + 3 * step);
}

/** Stores four vectors' lanes as rows `stride` apart, of which `spare` follow the first. */
function storeRows(to: i32, stride: i32, spare: i32, a: v128, b: v128, c: v128, d: v128): void {
  storeTransposed(
    a,
    b,
    c,
    d,
    to,
    to + min(1, spare) * stride,
    to + min(2, spare) * stride,
    to + min(3, spare) * stride,
  );
}

function lanesToRows(to: i32, stride: i32, spare: i32, from: i32): void {
  storeRows(to, stride, spare, real(from), real(from + COMPLEX), real(from + 2 * COMPLEX), real(from + 3 * COMPLEX));
}

/**
 * Turns the FFT of packed points into twice the real signal's spectrum, in place.
 * The `inverse` turns a spectrum into twice the conjugate of that FFT.
 */
function unpack(inverse: bool, points: i32, hop: i32, turns: i32): void {
  let turn = turns;
  for (let low = points, high = points + hop * COMPLEX; low <= high; low += COMPLEX, high -= COMPLEX) {
    const lowRe = real(low);
    const lowIm = imaginary(low);
    const highRe = real(high);
    const highIm = imaginary(high);
    const cosine = v128.load32_splat(turn);
    const sine = v128.load32_splat(turn, 4);
    const evenRe = f32x4.add(lowRe, highRe);
    const evenIm = inverse ? f32x4.sub(highIm, lowIm) : f32x4.sub(lowIm, highIm);
    const oddRe = f32x4.add(lowIm, highIm);
    const oddIm = f32x4.sub(highRe, lowRe);
    if (inverse) {
      const re = productSum(oddRe, cosine, oddIm, sine);
      const im = productDifference(oddIm, cosine, oddRe, sine);
      storeComplex(low, f32x4.sub(evenRe, re), f32x4.add(evenIm, im));
      storeComplex(high, f32x4.add(evenRe, re), f32x4.sub(im, evenIm));
    } else {
      const re = productDifference(oddRe, cosine, oddIm, sine);
      const im = productSum(oddRe, sine, oddIm, cosine);
      storeComplex(low, f32x4.add(evenRe, re), f32x4.add(evenIm, im));
      storeComplex(high, f32x4.sub(evenRe, re), f32x4.sub(im, evenIm));
    }
    turn += 8;
  }
}

function windowRows(lanes: i32, rows: i32, bytes: i32, spare: i32, window: i32): void {
  for (let at = 0; at < bytes; at += VECTOR) {
    const gain = real(window + at);
    const a = f32x4.mul(gain, real(rows + at));
    const b = f32x4.mul(gain, real(rows + min(1, spare) * bytes + at));
    const c = f32x4.mul(gain, real(rows + min(2, spare) * bytes + at));
    const d = f32x4.mul(gain, real(rows + min(3, spare) * bytes + at));
    storeRows(lanes + 4 * at, VECTOR, 3, a, b, c, d);
  }
}

/**
 * Brings spectra that are large and in one piece into the cache, by clearing them. Four channels at a time visit them in
 * strides, which the processor does not fetch ahead.
 */
function claim(spectra: View): void {
  const bytes = spectra.groups * spectra.groupStride;
  if (bytes >= LARGE_BYTES && spectra.groupStride === spectra.rows * COMPLEX) memory.fill(spectra.data, 0, bytes);
}

/** spectra[channel] = 2 FFT(window · (earlier[channel], later[channel])), where `earlier` is a step long. */
export function analyse(spectra: View, earlier: i32, later: i32, window: i32, plan: Plan): void {
  const hop = plan.hop;
  const frame = plan.input;
  const points = plan.output;
  const rowStride = spectra.rowStride;
  const groupStride = spectra.groupStride;
  const earlierBytes = 4 * plan.step;
  const laterBytes = 8 * hop - earlierBytes;
  claim(spectra);
  memory.fill(points + (hop + 1) * COMPLEX, 0, 3 * COMPLEX);
  for (let channel = 0; channel < spectra.rows; channel += 4) {
    const spare = spectra.rows - 1 - channel;
    windowRows(frame, earlier + channel * earlierBytes, earlierBytes, spare, window);
    windowRows(frame + 4 * earlierBytes, later + channel * laterBytes, laterBytes, spare, window + earlierBytes);
    transformLanes(points, frame, hop, plan.places, plan.twiddles);
    storeComplex(points + hop * COMPLEX, real(points), imaginary(points));
    unpack(false, points, hop, plan.turns);
    let to = spectra.data + channel * rowStride;
    for (let from = points; from <= points + hop * COMPLEX; from += 4 * COMPLEX) {
      lanesToRows(to, rowStride, spare, from);
      lanesToRows(to + VECTOR, rowStride, spare, from + VECTOR);
      to += groupStride;
    }
  }
}

/** One sample of four channels, windowed. `at` counts bytes along the window. */
function windowed(frame: i32, window: i32, at: i32, sample: i32): v128 {
  return f32x4.mul(real(frame + 4 * at + sample * VECTOR), v128.load32_splat(window + at + 4 * sample));
}

/** The same, added to what the last frame left in `tail`, which gets this frame's sample a step later. */
function overlapped(tail: i32, stepBytes: i32, frame: i32, window: i32, at: i32, sample: i32): v128 {
  const kept = tail + 4 * at + sample * VECTOR;
  const sum = f32x4.add(real(kept), windowed(frame, window, at, sample));
  v128.store(kept, windowed(frame, window, at + stepBytes, sample));
  return sum;
}

/**
 * Overlap-add: with frame = window · FFT(conjugate of spectra[channel], packed), out = tail + its first step, and
 * tail = the rest, which is no longer. `tail` is kept four channels to a vector. The forward FFT of conjugates is the
 * conjugate of the inverse FFT, so the window must negate odd samples, and divide by the frame's length. With a `lead`
 * of 1, the frame starts at its second sample, and ends with a zero.
 */
export function synthesise(out: i32, tail: i32, spectra: View, window: i32, plan: Plan, lead: i32): void {
  const hop = plan.hop;
  const points = plan.input;
  const frame = plan.output + lead * VECTOR;
  const rowStride = spectra.rowStride;
  const groupStride = spectra.groupStride;
  const stepBytes = 4 * plan.step;
  const tailBytes = 8 * hop - stepBytes;
  v128.store(plan.output + hop * COMPLEX, f32x4.splat(0));
  for (let channel = 0; channel < spectra.rows; channel += 4) {
    const spare = spectra.rows - 1 - channel;
    let from = spectra.data + channel * rowStride;
    for (let to = points; to <= points + hop * COMPLEX; to += 4 * COMPLEX) {
      rowsToLanes(to, COMPLEX, from, rowStride, spare);
      rowsToLanes(to + VECTOR, COMPLEX, from + VECTOR, rowStride, spare);
      from += groupStride;
    }
    v128.store(points + VECTOR, f32x4.splat(0));
    v128.store(points + hop * COMPLEX + VECTOR, f32x4.splat(0));
    unpack(true, points, hop, plan.turns);
    transformLanes(plan.output, points, hop, plan.places, plan.twiddles);
    const kept = tail + channel * tailBytes;
    const rows = out + channel * stepBytes;
    for (let at = 0; at < tailBytes; at += VECTOR) {
      storeRows(
        rows + at,
        stepBytes,
        spare,
        overlapped(kept, stepBytes, frame, window, at, 0),
        overlapped(kept, stepBytes, frame, window, at, 1),
        overlapped(kept, stepBytes, frame, window, at, 2),
        overlapped(kept, stepBytes, frame, window, at, 3),
      );
    }
    for (let at = tailBytes; at < stepBytes; at += VECTOR) {
      storeRows(
        rows + at,
        stepBytes,
        spare,
        windowed(frame, window, at, 0),
        windowed(frame, window, at, 1),
        windowed(frame, window, at, 2),
        windowed(frame, window, at, 3),
      );
    }
  }
}
