import { exponential, logarithm, tanh } from "./elementary";
import { plusProduct, real, View } from "./view";

const HALF = memory.data<f32>([0.5]);
/** The eighth power of less is nothing, and would be a slow denormal number. */
const LEAST_BASE = memory.data<f32>([1e-3]);

/**
 * out = W a + bias, for real columns and one W in all bins. `weights` has, for each four rows of W, their biases and
 * then their entries column by column. Two groups go at once, so that each weight is loaded half as often.
 */
export function dense(out: View, a: View, weights: i32): void {
  const aStep = a.rowStride;
  const outStep = out.rowStride;
  for (let group = 0; group < out.groups; group += 2) {
    const other = min(1, out.groups - 1 - group);
    const aNext = other * a.groupStride;
    const outNext = other * out.groupStride;
    let weight = weights;
    for (let row = 0; row < out.rows; row += 4) {
      let first0 = v128.load32_splat(weight);
      let first1 = v128.load32_splat(weight, 4);
      let first2 = v128.load32_splat(weight, 8);
      let first3 = v128.load32_splat(weight, 12);
      let second0 = first0;
      let second1 = first1;
      let second2 = first2;
      let second3 = first3;
      weight += 16;
      let from = a.data + group * a.groupStride;
      let next = from + aNext;
      for (const end = weight + 16 * a.rows; weight < end; from += aStep, next += aStep, weight += 16) {
        const first = real(from);
        const second = real(next);
        let by = v128.load32_splat(weight);
        first0 = plusProduct(first0, by, first);
        second0 = plusProduct(second0, by, second);
        by = v128.load32_splat(weight, 4);
        first1 = plusProduct(first1, by, first);
        second1 = plusProduct(second1, by, second);
        by = v128.load32_splat(weight, 8);
        first2 = plusProduct(first2, by, first);
        second2 = plusProduct(second2, by, second);
        by = v128.load32_splat(weight, 12);
        first3 = plusProduct(first3, by, first);
        second3 = plusProduct(second3, by, second);
      }
      const at = out.data + group * out.groupStride + row * outStep;
      storeTwo(at, outNext, first0, second0);
      if (row + 1 < out.rows) storeTwo(at + outStep, outNext, first1, second1);
      if (row + 2 < out.rows) storeTwo(at + 2 * outStep, outNext, first2, second2);
      if (row + 3 < out.rows) storeTwo(at + 3 * outStep, outNext, first3, second3);
    }
  }
}

function storeTwo(at: i32, next: i32, first: v128, second: v128): void {
  v128.store(at, first);
  v128.store(at + next, second);
}

const EXPONENTIAL = 0;
const LOGARITHM = 1;
const SIGMOID = 2;
const TANH = 3;
const EIGHTH_POWER = 4;

function curveAt(curve: i32, x: v128): v128 {
  if (curve === EXPONENTIAL) return exponential(x);
  if (curve === LOGARITHM) return logarithm(x);
  if (curve === EIGHTH_POWER) {
    const base = f32x4.pmax(v128.load32_splat(LEAST_BASE), x);
    const square = f32x4.mul(base, base);
    const fourth = f32x4.mul(square, square);
    return f32x4.mul(fourth, fourth);
  }
  if (curve === TANH) return tanh(x);
  const half = v128.load32_splat(HALF);
  return plusProduct(half, half, tanh(f32x4.mul(half, x)));
}

export function exponentials(out: View, a: View): void {
  followCurve(EXPONENTIAL, out, a);
}

export function logarithms(out: View, a: View): void {
  followCurve(LOGARITHM, out, a);
}

export function sigmoids(out: View, a: View): void {
  followCurve(SIGMOID, out, a);
}

export function tanhs(out: View, a: View): void {
  followCurve(TANH, out, a);
}

export function eighthPowers(out: View, a: View): void {
  followCurve(EIGHTH_POWER, out, a);
}

/** out = curve(a), for real columns. The curve is a constant, so each kernel gets a loop without branches. */
function followCurve(curve: i32, out: View, a: View): void {
  const outStep = out.rowStride;
  const aStep = a.rowStride;
  for (let group = 0; group < out.groups; group++) {
    let at = out.data + group * out.groupStride;
    let from = a.data + group * a.groupStride;
    for (let row = out.rows; row > 0; row--, at += outStep, from += aStep) {
      v128.store(at, curveAt(curve, real(from)));
    }
  }
}
