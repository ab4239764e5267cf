// Constants are read from memory: V8 builds a vector literal anew, in several instructions, wherever it is used.
import { plusProduct } from "./view";

/** ½, then the Taylor coefficients of sin(2πx) from x¹¹ down to x. */
const SINE = memory.data<f32>([0.5, -15.094643, 42.058694, -76.70586, 81.605249, -41.341702, 2 * Mathf.PI]);
/** √½, 1, ln 2, then the coefficients of 2 artanh(x) from x⁵ down to x. */
const LOGARITHM = memory.data<f32>([Mathf.SQRT1_2, 1, Mathf.LN2, 2.0 / 5, 2.0 / 3, 2]);

/** sin(2π turns), to about 1e-7: folded onto a quarter turn, then its Taylor series. */
export function sineOfTurns(turns: v128): v128 {
  const wrapped = f32x4.sub(turns, f32x4.nearest(turns));
  const size = f32x4.abs(wrapped);
  const folded = v128.or(f32x4.pmin(size, f32x4.sub(v128.load32_splat(SINE), size)), v128.xor(wrapped, size));
  const square = f32x4.mul(folded, folded);
  let series = plusProduct(v128.load32_splat(SINE, 8), square, v128.load32_splat(SINE, 4));
  series = plusProduct(v128.load32_splat(SINE, 12), square, series);
  series = plusProduct(v128.load32_splat(SINE, 16), square, series);
  series = plusProduct(v128.load32_splat(SINE, 20), square, series);
  return f32x4.mul(folded, plusProduct(v128.load32_splat(SINE, 24), square, series));
}

/** ln(x) for positive normal x, to about 1e-5: the exponent, plus the artanh series of a mantissa near 1. */
export function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, v128.load32_splat(LOGARITHM)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const one = v128.load32_splat(LOGARITHM, 4);
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(ratio, ratio);
  let series = plusProduct(v128.load32_splat(LOGARITHM, 16), square, v128.load32_splat(LOGARITHM, 12));
  series = plusProduct(v128.load32_splat(LOGARITHM, 20), square, series);
  return plusProduct(f32x4.mul(ratio, series), f32x4.convert_i32x4_s(exponent), v128.load32_splat(LOGARITHM, 8));
}
