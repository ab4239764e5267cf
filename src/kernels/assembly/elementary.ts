// Constants are read from memory: V8 builds a vector literal anew, in several instructions, wherever it is used.
import { plusProduct, productDifference, productSum, storeComplex } from "./view";

/** Least-squares fits on ±½, highest power first: √2 sin(πx) in odd powers, and √2 cos(πx) in even ones. */
const HALF_SINE = memory.data<f32>([0.109203289, -0.84576221, 3.6062887, -7.30824114, 4.44288283]);
const HALF_COSINE = memory.data<f32>([0.310688028, -1.88355791, 5.73946038, -6.97885095, Mathf.SQRT2]);
const ONE = memory.data<f32>([1]);
/** √½, 1, ln 2, then the coefficients of 2 artanh(x) from x⁵ down to x. */
const LOGARITHM = memory.data<f32>([Mathf.SQRT1_2, 1, Mathf.LN2, 2.0 / 5, 2.0 / 3, 2]);

/** In two halves that need not wait for each other. Coefficients come highest power first. */
function cubic(x: v128, square: v128, coefficients: i32): v128 {
  const upper = plusProduct(v128.load32_splat(coefficients, 4), x, v128.load32_splat(coefficients));
  const lower = plusProduct(v128.load32_splat(coefficients, 12), x, v128.load32_splat(coefficients, 8));
  return plusProduct(lower, square, upper);
}

function quartic(x: v128, coefficients: i32): v128 {
  return plusProduct(v128.load32_splat(coefficients, 16), x, cubic(x, f32x4.mul(x, x), coefficients));
}

/** Stores exp(−j 2π turns) (re + j im), to about 1e-6. By way of half the angle, which needs no folding. */
export function storeTurned(at: i32, re: v128, im: v128, turns: v128): void {
  const wrapped = f32x4.sub(turns, f32x4.nearest(turns));
  const square = f32x4.mul(wrapped, wrapped);
  const halfSine = f32x4.mul(wrapped, quartic(square, HALF_SINE as i32));
  const sine = f32x4.mul(halfSine, quartic(square, HALF_COSINE as i32));
  const cosine = f32x4.sub(v128.load32_splat(ONE), f32x4.mul(halfSine, halfSine));
  storeComplex(at, productSum(re, cosine, im, sine), productDifference(im, cosine, re, sine));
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

/**
 * 1 / ln 2, the bounds of the power of two, 1.5 × 2²³, and the minimax fit of (2ˣ − 1) / x on ±½ from x³ down, then 1.
 * Adding the fourth rounds a number, and leaves it in the lowest bits.
 */
const POWER_OF_TWO = memory.data<f32>([
  Mathf.LOG2E,
  -100,
  100,
  12582912,
  0.0095828733,
  0.055906481,
  0.24024099,
  0.69312419,
  1,
]);

/** eˣ to about 3e-6, held between 2⁻¹⁰⁰ and 2¹⁰⁰. */
export function exponential(x: v128): v128 {
  const unbounded = f32x4.mul(x, v128.load32_splat(POWER_OF_TWO));
  const power = f32x4.pmin(
    v128.load32_splat(POWER_OF_TWO, 8),
    f32x4.pmax(v128.load32_splat(POWER_OF_TWO, 4), unbounded),
  );
  const rounder = v128.load32_splat(POWER_OF_TWO, 12);
  const whole = f32x4.add(power, rounder);
  const part = f32x4.sub(power, f32x4.sub(whole, rounder));
  return i32x4.add(quartic(part, (POWER_OF_TWO as i32) + 16), i32x4.shl(whole, 23));
}

/** The bounds of x, and a minimax fit between them of tanh(x) / x as one cubic in x² over another. */
const TANH = memory.data<f32>([
  -6.8, 6.8, 4.0409645e-6, 0.0023001465, 0.1232798, 0.99999654, 0.00014488254, 0.021179728, 0.45660093, 1,
]);

/** To about 5e-6. */
export function tanh(x: v128): v128 {
  const bounded = f32x4.pmin(v128.load32_splat(TANH, 4), f32x4.pmax(v128.load32_splat(TANH), x));
  const square = f32x4.mul(bounded, bounded);
  const fourth = f32x4.mul(square, square);
  return f32x4.div(
    f32x4.mul(bounded, cubic(square, fourth, (TANH as i32) + 8)),
    cubic(square, fourth, (TANH as i32) + 24),
  );
}
