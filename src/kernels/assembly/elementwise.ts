import { COMPLEX, imaginary, real, storeComplex, View } from "./view";

// The same numbers name the operations in `../elementwise.ts`.
const ADD = 0;
const SUBTRACT = 1;
const TIMES = 2;
const DIVIDE = 3;
const MAXIMUM = 4;
const MINIMUM = 5;
const EXCEEDS = 6;
const SQUARE_ROOT = 7;

function apply(operation: i32, a: v128, b: v128): v128 {
  if (operation === ADD) return f32x4.add(a, b);
  if (operation === SUBTRACT) return f32x4.sub(a, b);
  if (operation === TIMES) return f32x4.mul(a, b);
  if (operation === DIVIDE) return f32x4.div(a, b);
  // With b first, a NaN in a gives b: a bound also cleans.
  if (operation === MAXIMUM) return f32x4.pmax(b, a);
  if (operation === MINIMUM) return f32x4.pmin(b, a);
  if (operation === EXCEEDS) return v128.and(f32x4.gt(a, b), f32x4.splat(1));
  if (operation === SQUARE_ROOT) return f32x4.sqrt(a);
  return a;
}

/** From this many rows on, a group is finished before the next, since the groups lie too far apart for the cache. */
const MANY_ROWS = 8;

/** out = a (operation) b, all real. */
export function combine(out: View, a: View, b: View, operation: i32): void {
  const byRows = out.rows >= MANY_ROWS;
  const lines = byRows ? out.groups : out.rows;
  const length = byRows ? out.rows : out.groups;
  const outStep = byRows ? out.rowStride : out.groupStride;
  const aStep = byRows ? a.rowStride : a.groupStride;
  const bStep = byRows ? b.rowStride : b.groupStride;
  for (let line = 0; line < lines; line++) {
    for (let column = 0; column < out.columns; column++) {
      const at = out.data + line * (byRows ? out.groupStride : out.rowStride) + column * out.columnStride;
      const left = a.data + line * (byRows ? a.groupStride : a.rowStride) + column * a.columnStride;
      const right = b.data + line * (byRows ? b.groupStride : b.rowStride) + column * b.columnStride;
      // With a constant operation, each call becomes a loop without branches.
      if (operation === TIMES) combineLine(TIMES, at, left, right, outStep, aStep, bStep, length);
      else if (operation === ADD) combineLine(ADD, at, left, right, outStep, aStep, bStep, length);
      else if (operation === MAXIMUM) combineLine(MAXIMUM, at, left, right, outStep, aStep, bStep, length);
      else if (operation === DIVIDE) combineLine(DIVIDE, at, left, right, outStep, aStep, bStep, length);
      else if (operation > SQUARE_ROOT) combineLine(SQUARE_ROOT + 1, at, left, right, outStep, aStep, bStep, length);
      else combineLine(operation, at, left, right, outStep, aStep, bStep, length);
    }
  }
}

function combineLine(
  operation: i32,
  first: i32,
  left: i32,
  right: i32,
  outStep: i32,
  aStep: i32,
  bStep: i32,
  length: i32,
): void {
  let from = left;
  let by = right;
  for (let at = first, count = length; count > 0; count--, at += outStep, from += aStep, by += bStep) {
    v128.store(at, apply(operation, real(from), real(by)));
  }
}

/** out (+)= gain a, element by element, with out and a complex and gain real. */
export function scale(out: View, a: View, gain: View, accumulate: bool): void {
  const sign = f32x4.splat(a.sign);
  const outStep = out.rowStride;
  const aStep = a.rowStride;
  const gainStep = gain.rowStride;
  for (let group = 0; group < out.groups; group++) {
    for (let column = 0; column < out.columns; column++) {
      let at = out.data + group * out.groupStride + column * out.columnStride;
      let from = a.data + group * a.groupStride + column * a.columnStride;
      let by = gain.data + group * gain.groupStride + column * gain.columnStride;
      for (let row = out.rows; row > 0; row--) {
        let re = f32x4.mul(real(from), real(by));
        let im = f32x4.mul(f32x4.mul(imaginary(from), sign), real(by));
        if (accumulate) {
          re = f32x4.add(re, real(at));
          im = f32x4.add(im, imaginary(at));
        }
        storeComplex(at, re, im);
        at += outStep;
        from += aStep;
        by += gainStep;
      }
    }
  }
}

/** out = a, both complex. */
export function copy(out: View, a: View): void {
  const outStep = out.rowStride;
  const aStep = a.rowStride;
  const bytes = out.rows * out.columns * COMPLEX;
  const alike = outStep === aStep && out.columnStride === a.columnStride && a.sign > 0;
  if (alike && out.groupStride === bytes && a.groupStride === bytes) {
    memory.copy(out.data, a.data, out.groups * bytes);
    return;
  }
  const sign = f32x4.splat(a.sign);
  for (let group = 0; group < out.groups; group++) {
    for (let column = 0; column < out.columns; column++) {
      let at = out.data + group * out.groupStride + column * out.columnStride;
      let from = a.data + group * a.groupStride + column * a.columnStride;
      for (let row = out.rows; row > 0; row--, at += outStep, from += aStep) {
        storeComplex(at, real(from), f32x4.mul(imaginary(from), sign));
      }
    }
  }
}

/** matrices *= gain, a real per bin, in place. Groups whose gains are all 1 cost nothing. */
export function attenuate(matrices: View, gain: View): void {
  const ones = f32x4.splat(1);
  for (let group = 0; group < matrices.groups; group++) {
    const by = real(gain.data + group * gain.groupStride);
    if (!v128.any_true(f32x4.ne(by, ones))) continue;
    let at = matrices.data + group * matrices.groupStride;
    for (let row = matrices.rows; row > 0; row--) {
      storeComplex(at, f32x4.mul(real(at), by), f32x4.mul(imaginary(at), by));
      at += matrices.rowStride;
    }
  }
}
