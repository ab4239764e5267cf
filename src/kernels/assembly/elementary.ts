import { plusProduct } from "./view";

/** sin(2π turns), to about 1e-7: folded onto a quarter turn, then its Taylor series. */
export function sineOfTurns(turns: v128): v128 {
  const wrapped = f32x4.sub(turns, f32x4.nearest(turns));
  const size = f32x4.abs(wrapped);
  const folded = v128.or(f32x4.pmin(size, f32x4.sub(f32x4.splat(0.5), size)), v128.xor(wrapped, size));
  const angle = f32x4.mul(folded, f32x4.splat(2 * Mathf.PI));
  const square = f32x4.mul(angle, angle);
  let series = plusProduct(f32x4.splat(1.0 / 362880), square, f32x4.splat(-1.0 / 39916800));
  series = plusProduct(f32x4.splat(-1.0 / 5040), square, series);
  series = plusProduct(f32x4.splat(1.0 / 120), square, series);
  series = plusProduct(f32x4.splat(-1.0 / 6), square, series);
  return plusProduct(angle, f32x4.mul(angle, square), series);
}

/** ln(x) for positive normal x, to about 1e-5: the exponent, plus the artanh series of a mantissa near 1. */
export function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const one = f32x4.splat(1);
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(ratio, ratio);
  const series = plusProduct(f32x4.splat(2), square, plusProduct(f32x4.splat(2.0 / 3), square, f32x4.splat(0.4)));
  return plusProduct(f32x4.mul(ratio, series), f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2));
}
