// Real FFTs of four channels at a time. A frame of 2 hop samples is packed into hop complex points.
import { transformLanes } from "./butterflies";
import { COMPLEX, imaginary, productDifference, productSum, real, storeComplex, VECTOR, View } from "./view";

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
function rowsToLanes(to: i32, step: i32, from: i32, stride: i32, spare: i32, gain: v128): void {
  const a = f32x4.mul(real(from), gain);
  const b = f32x4.mul(real(from + min(1, spare) * stride), gain);
  const c = f32x4.mul(real(from + min(2, spare) * stride), gain);
  const d = f32x4.mul(real(from + min(3, spare) * stride), gain);
  storeTransposed(a, b, c, d, to, to + step, to + 2 * step, to + 3 * step);
}

/** The reverse of `rowsToLanes`. */
function lanesToRows(to: i32, stride: i32, spare: i32, from: i32, step: i32): void {
  const second = to + min(1, spare) * stride;
  const third = to + min(2, spare) * stride;
  const fourth = to + min(3, spare) * stride;
  const a = real(from);
  const b = real(from + step);
  storeTransposed(a, b, real(from + 2 * step), real(from + 3 * step), to, second, third, fourth);
}

/** Turns the FFT of packed points into the real signal's spectrum, in place. On conjugates it is its own inverse. */
function unpack(points: i32, hop: i32, twiddles: i32): void {
  const half = f32x4.splat(0.5);
  for (let k = 0; k <= hop >> 1; k++) {
    const low = points + k * COMPLEX;
    const high = points + (hop - k) * COMPLEX;
    const evenRe = f32x4.mul(half, f32x4.add(real(low), real(high)));
    const evenIm = f32x4.mul(half, f32x4.sub(imaginary(low), imaginary(high)));
    const oddRe = f32x4.mul(half, f32x4.add(imaginary(low), imaginary(high)));
    const oddIm = f32x4.mul(half, f32x4.sub(real(high), real(low)));
    const wr = v128.load32_splat(twiddles + 8 * k);
    const wi = v128.load32_splat(twiddles + 8 * k, 4);
    const re = productDifference(oddRe, wr, oddIm, wi);
    const im = productSum(oddRe, wi, oddIm, wr);
    storeComplex(low, f32x4.add(evenRe, re), f32x4.add(evenIm, im));
    storeComplex(high, f32x4.sub(evenRe, re), f32x4.sub(im, evenIm));
  }
}

function windowRows(to: i32, rows: i32, bytes: i32, spare: i32, window: i32): void {
  for (let at = 0; at < bytes; at += VECTOR)
    rowsToLanes(to + 4 * at, VECTOR, rows + at, bytes, spare, real(window + at));
}

/** spectra[channel] = FFT(window · (earlier[channel], later[channel])), `split` and 2 hop − split samples long. */
export function analyse(
  spectra: View,
  earlier: i32,
  later: i32,
  split: i32,
  window: i32,
  hop: i32,
  twiddles: i32,
  scratch: i32,
): void {
  const earlierBytes = 4 * split;
  const laterBytes = 8 * hop - earlierBytes;
  const secondBuffer = scratch + (hop + 4) * COMPLEX;
  for (let channel = 0; channel < spectra.rows; channel += 4) {
    const spare = spectra.rows - 1 - channel;
    windowRows(scratch, earlier + channel * earlierBytes, earlierBytes, spare, window);
    windowRows(scratch + 4 * earlierBytes, later + channel * laterBytes, laterBytes, spare, window + earlierBytes);
    const points = transformLanes(scratch, secondBuffer, hop, twiddles);
    storeComplex(points + hop * COMPLEX, real(points), imaginary(points));
    memory.fill(points + (hop + 1) * COMPLEX, 0, 3 * COMPLEX);
    unpack(points, hop, twiddles);
    for (let group = 0; group < spectra.groups; group++) {
      const to = spectra.data + group * spectra.groupStride + channel * spectra.rowStride;
      const from = points + 4 * group * COMPLEX;
      lanesToRows(to, spectra.rowStride, spare, from, COMPLEX);
      lanesToRows(to + VECTOR, spectra.rowStride, spare, from + VECTOR, COMPLEX);
    }
  }
}

/**
 * Overlap-add: with frame = window · inverse FFT(spectra[channel]), out = tail + its first `step` samples, and
 * tail = the rest, which is no longer. `tail` is kept four channels to a vector.
 */
export function synthesise(
  out: i32,
  tail: i32,
  step: i32,
  spectra: View,
  window: i32,
  hop: i32,
  twiddles: i32,
  scratch: i32,
): void {
  const stepBytes = 4 * step;
  const tailBytes = 8 * hop - stepBytes;
  const secondBuffer = scratch + (hop + 4) * COMPLEX;
  const gain = f32x4.splat(1 / (hop as f32));
  const zero = f32x4.splat(0);
  for (let channel = 0; channel < spectra.rows; channel += 4) {
    const spare = spectra.rows - 1 - channel;
    for (let group = 0; group <= hop >> 2; group++) {
      const from = spectra.data + group * spectra.groupStride + channel * spectra.rowStride;
      const to = scratch + 4 * group * COMPLEX;
      rowsToLanes(to, COMPLEX, from, spectra.rowStride, spare, gain);
      rowsToLanes(to + VECTOR, COMPLEX, from + VECTOR, spectra.rowStride, spare, f32x4.neg(gain));
    }
    v128.store(scratch + VECTOR, zero);
    v128.store(scratch + hop * COMPLEX + VECTOR, zero);
    unpack(scratch, hop, twiddles);
    // The forward FFT of conjugates is the conjugate of the inverse FFT, so odd samples come out negated.
    const frame = transformLanes(scratch, secondBuffer, hop, twiddles);
    const kept = tail + channel * tailBytes;
    for (let at = 0; at < tailBytes; at += 8) {
      const first = frame + 4 * at;
      const second = first + 4 * stepBytes;
      const old = kept + 4 * at;
      const later = window + stepBytes + at;
      storeComplex(
        first,
        f32x4.add(real(old), f32x4.mul(real(first), v128.load32_splat(window + at))),
        f32x4.sub(imaginary(old), f32x4.mul(imaginary(first), v128.load32_splat(window + at, 4))),
      );
      storeComplex(
        old,
        f32x4.mul(real(second), v128.load32_splat(later)),
        f32x4.neg(f32x4.mul(imaginary(second), v128.load32_splat(later, 4))),
      );
    }
    for (let at = tailBytes; at < stepBytes; at += 8) {
      const alone = frame + 4 * at;
      const odd = f32x4.mul(imaginary(alone), v128.load32_splat(window + at, 4));
      storeComplex(alone, f32x4.mul(real(alone), v128.load32_splat(window + at)), f32x4.neg(odd));
    }
    for (let at = 0; at < stepBytes; at += VECTOR) {
      lanesToRows(out + channel * stepBytes + at, stepBytes, spare, frame + 4 * at, VECTOR);
    }
  }
}
