// The complex FFT of four signals at once, one in each lane: decimation in time, in radix 4.
import { COMPLEX, imaginary, productDifference, productSum, real, storeComplex } from "../view";

const ROOT_HALF = memory.data<f32>([Mathf.SQRT1_2]);

/** Stores the DFT of the four points a, b, c and d, with its bins `step` apart. Odd is b + d, and far is b − d. */
function storeButterfly(
  at: i32,
  step: i32,
  aRe: v128,
  aIm: v128,
  cRe: v128,
  cIm: v128,
  oddRe: v128,
  oddIm: v128,
  farRe: v128,
  farIm: v128,
): void {
  const evenRe = f32x4.add(aRe, cRe);
  const evenIm = f32x4.add(aIm, cIm);
  storeComplex(at, f32x4.add(evenRe, oddRe), f32x4.add(evenIm, oddIm));
  storeComplex(at + 2 * step, f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm));
  const nearRe = f32x4.sub(aRe, cRe);
  const nearIm = f32x4.sub(aIm, cIm);
  storeComplex(at + step, f32x4.add(nearRe, farIm), f32x4.sub(nearIm, farRe));
  storeComplex(at + 3 * step, f32x4.sub(nearRe, farIm), f32x4.add(nearIm, farRe));
}

function storeFour(
  at: i32,
  step: i32,
  aRe: v128,
  aIm: v128,
  bRe: v128,
  bIm: v128,
  cRe: v128,
  cIm: v128,
  dRe: v128,
  dIm: v128,
): void {
  const oddRe = f32x4.add(bRe, dRe);
  const oddIm = f32x4.add(bIm, dIm);
  storeButterfly(at, step, aRe, aIm, cRe, cIm, oddRe, oddIm, f32x4.sub(bRe, dRe), f32x4.sub(bIm, dIm));
}

/** The DFT of four points `stride` apart, into neighbouring points. */
function transformFour(to: i32, a: i32, stride: i32): void {
  const b = a + stride;
  const c = b + stride;
  const d = c + stride;
  storeFour(to, COMPLEX, real(a), imaginary(a), real(b), imaginary(b), real(c), imaginary(c), real(d), imaginary(d));
}

/** The DFT of eight points: sums of opposite points give the even bins, and their turned differences the odd ones. */
function transformEight(to: i32, a: i32, stride: i32): void {
  const b = a + stride;
  const c = b + stride;
  const d = c + stride;
  const half = 4 * stride;
  const rootHalf = v128.load32_splat(ROOT_HALF);
  const bRe = f32x4.mul(rootHalf, f32x4.sub(real(b), real(b + half)));
  const bIm = f32x4.mul(rootHalf, f32x4.sub(imaginary(b), imaginary(b + half)));
  const dRe = f32x4.mul(rootHalf, f32x4.sub(real(d + half), real(d)));
  const dIm = f32x4.mul(rootHalf, f32x4.sub(imaginary(d), imaginary(d + half)));
  storeFour(
    to + COMPLEX,
    2 * COMPLEX,
    f32x4.sub(real(a), real(a + half)),
    f32x4.sub(imaginary(a), imaginary(a + half)),
    f32x4.add(bRe, bIm),
    f32x4.sub(bIm, bRe),
    f32x4.sub(imaginary(c), imaginary(c + half)),
    f32x4.sub(real(c + half), real(c)),
    f32x4.add(dRe, dIm),
    f32x4.sub(dRe, dIm),
  );
  storeFour(
    to,
    2 * COMPLEX,
    f32x4.add(real(a), real(a + half)),
    f32x4.add(imaginary(a), imaginary(a + half)),
    f32x4.add(real(b), real(b + half)),
    f32x4.add(imaginary(b), imaginary(b + half)),
    f32x4.add(real(c), real(c + half)),
    f32x4.add(imaginary(c), imaginary(c + half)),
    f32x4.add(real(d), real(d + half)),
    f32x4.add(imaginary(d), imaginary(d + half)),
  );
}

function turnedReal(at: i32, twiddle: i32): v128 {
  return productDifference(real(at), v128.load32_splat(twiddle), imaginary(at), v128.load32_splat(twiddle, 4));
}

function turnedImaginary(at: i32, twiddle: i32): v128 {
  return productSum(real(at), v128.load32_splat(twiddle, 4), imaginary(at), v128.load32_splat(twiddle));
}

/**
 * Joins each four neighbouring spectra of `span` bytes into one, in place. A butterfly's three twiddles take as much
 * room as a point. Its operands would not all fit the registers, so b ± d is worked out one turn of the loop ahead.
 */
function joinFours(first: i32, bytes: i32, span: i32, twiddles: i32): void {
  let oddRe = f32x4.splat(0);
  let oddIm = oddRe;
  let farRe = oddRe;
  let farIm = oddRe;
  let a = first;
  let twiddle = twiddles;
  for (let next = 0; next <= bytes >> 2; next += COMPLEX) {
    if (next > 0) {
      const c = a + 2 * span;
      const cRe = turnedReal(c, twiddle + 8);
      const cIm = turnedImaginary(c, twiddle + 8);
      storeButterfly(a, span, real(a), imaginary(a), cRe, cIm, oddRe, oddIm, farRe, farIm);
    }
    const bin = next & (span - 1);
    a = first + ((4 * next - 3 * bin) & (bytes - 1));
    twiddle = twiddles + bin;
    const bRe = turnedReal(a + span, twiddle);
    const bIm = turnedImaginary(a + span, twiddle);
    const dRe = turnedReal(a + 3 * span, twiddle + 16);
    const dIm = turnedImaginary(a + 3 * span, twiddle + 16);
    oddRe = f32x4.add(bRe, dRe);
    oddIm = f32x4.add(bIm, dIm);
    farRe = f32x4.sub(bRe, dRe);
    farIm = f32x4.sub(bIm, dIm);
  }
}

/**
 * out = the forward FFT of `points` complex vectors. The first pass needs no twiddles; it makes short spectra of 4 or 8
 * points, and puts the nth at point `places[n]`. `twiddles` holds those of each later pass in turn (`kernels/audio/fourier.ts`).
 */
export function transformLanes(out: i32, input: i32, points: i32, places: i32, twiddles: i32): void {
  const shortest = ctz(points) & 1 ? 8 : 4;
  const count = points / shortest;
  const stride = count * COMPLEX;
  if (shortest === 8) {
    for (let n = 0; n < count; n++)
      transformEight(out + load<i32>(places + 4 * n) * COMPLEX, input + n * COMPLEX, stride);
  } else {
    for (let n = 0; n < count; n++)
      transformFour(out + load<i32>(places + 4 * n) * COMPLEX, input + n * COMPLEX, stride);
  }
  let passTwiddles = twiddles;
  for (let length = shortest; length < points; length <<= 2) {
    joinFours(out, points * COMPLEX, length * COMPLEX, passTwiddles);
    passTwiddles += length * COMPLEX;
  }
}
