import { COMPLEX, imaginary, productDifference, productSum, real, storeComplex } from "./view";

function storeTurned(at: i32, re: v128, im: v128, twiddle: i32): void {
  const wr = v128.load32_splat(twiddle);
  const wi = v128.load32_splat(twiddle, 4);
  storeComplex(at, productDifference(re, wr, im, wi), productSum(re, wi, im, wr));
}

/**
 * The forward complex FFT of `points` vectors, each lane on its own: Stockham's self-sorting form in radix 4, with
 * a last pass in radix 2 where needed. Passes alternate between the buffers; returns the one with the result.
 * `twiddles` holds exp(−jπ k / points) as pairs of floats, for k up to 2 points.
 */
export function transformLanes(input: i32, spare: i32, points: i32, twiddles: i32): i32 {
  let from = input;
  let to = spare;
  let length = points;
  let span = COMPLEX;
  const quarter = (points >> 2) * COMPLEX;
  for (; length >= 4; length >>= 2) {
    for (let p = 0; p < length >> 2; p++) {
      const turn = (p * span) >> 1;
      let source = from + p * span;
      let at = to + 4 * p * span;
      for (const end = source + span; source < end; source += COMPLEX) {
        const b = source + quarter;
        const c = b + quarter;
        const d = c + quarter;
        const evenRe = f32x4.add(real(source), real(c));
        const evenIm = f32x4.add(imaginary(source), imaginary(c));
        const oddRe = f32x4.add(real(b), real(d));
        const oddIm = f32x4.add(imaginary(b), imaginary(d));
        const nearRe = f32x4.sub(real(source), real(c));
        const nearIm = f32x4.sub(imaginary(source), imaginary(c));
        const farRe = f32x4.sub(real(b), real(d));
        const farIm = f32x4.sub(imaginary(b), imaginary(d));
        storeComplex(at, f32x4.add(evenRe, oddRe), f32x4.add(evenIm, oddIm));
        storeTurned(at + span, f32x4.add(nearRe, farIm), f32x4.sub(nearIm, farRe), twiddles + turn);
        storeTurned(at + 2 * span, f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm), twiddles + 2 * turn);
        storeTurned(at + 3 * span, f32x4.sub(nearRe, farIm), f32x4.add(nearIm, farRe), twiddles + 3 * turn);
        at += COMPLEX;
      }
    }
    const written = to;
    to = from;
    from = written;
    span <<= 2;
  }
  if (length === 2) {
    for (let at = from; at < from + span; at += COMPLEX) {
      const re = real(at);
      const im = imaginary(at);
      const otherRe = real(at + span);
      const otherIm = imaginary(at + span);
      storeComplex(at, f32x4.add(re, otherRe), f32x4.add(im, otherIm));
      storeComplex(at + span, f32x4.sub(re, otherRe), f32x4.sub(im, otherIm));
    }
  }
  return from;
}
