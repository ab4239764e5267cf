/**
 * One small matrix per frequency bin. A vector holds one element of four neighbouring bins (a group).
 * A complex element is a vector of real parts followed by a vector of imaginary parts.
 * Strides are in bytes; a stride of 0 repeats the same values. The fields are written by `../view.ts`.
 */
@unmanaged
export class View {
  data: i32;
  rows: i32;
  columns: i32;
  groups: i32;
  rowStride: i32;
  columnStride: i32;
  groupStride: i32;
  /** −1 where the view is conjugated, else 1. */
  sign: f32;
  /**
   * From this group on, the four bins of a group share their matrix, and `condensed` has it once: [row][column][re,
   * im].
   */
  firstShared: i32;
  condensed: i32;
}

export const VECTOR: i32 = 16;
export const COMPLEX: i32 = 32;

export function real(at: i32): v128 {
  return v128.load(at);
}

export function imaginary(at: i32): v128 {
  return v128.load(at, 16);
}

export function tableReal(isCondensed: bool, at: i32): v128 {
  return isCondensed ? v128.load32_splat(at) : real(at);
}

export function tableImaginary(isCondensed: bool, at: i32): v128 {
  return isCondensed ? v128.load32_splat(at, 4) : imaginary(at);
}

/** Where a group's matrix is. The strides of a condensed one are a quarter of the view's. */
export function matrixAt(isCondensed: bool, view: View, group: i32): i32 {
  return isCondensed
    ? view.condensed + (((group - view.firstShared) * view.groupStride) >> 2)
    : view.data + group * view.groupStride;
}

export function storeComplex(at: i32, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

/** sum + a b */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** a b + c d */
export function productSum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** a b − c d */
export function productDifference(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

export function sumOfLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
