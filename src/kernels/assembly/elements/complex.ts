// Complex matrices, element by element.

import { COMPLEX, imaginary, plusProduct, real, storeComplex, View } from "../view";
import { MANY_ROWS } from "./reals";

/** out (+)= gain a, element by element, with out and a complex and gain real. Its loop runs along the longest way. */
export function scale(out: View, a: View, gain: View, accumulate: bool): void {
  if (out.columns === 1 && a.sign > 0 && !accumulate && isInRows(out) && isInRows(a)) {
    scaleColumn(out, a, gain);
    return;
  }
  const sign = f32x4.splat(a.sign);
  const isShort = out.rows * out.columns < MANY_ROWS;
  const byColumns = !isShort && out.columns > out.rows;
  const groups = isShort ? 1 : out.groups;
  const rows = isShort || byColumns ? out.rows : 1;
  const columns = byColumns ? 1 : out.columns;
  const length = isShort ? out.groups : byColumns ? out.columns : out.rows;
  const outStep = isShort ? out.groupStride : byColumns ? out.columnStride : out.rowStride;
  const aStep = isShort ? a.groupStride : byColumns ? a.columnStride : a.rowStride;
  const gainStep = isShort ? gain.groupStride : byColumns ? gain.columnStride : gain.rowStride;
  for (let group = 0; group < groups; group++) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        let at = elementAt(out, group, row, column);
        let from = elementAt(a, group, row, column);
        let by = elementAt(gain, group, row, column);
        let left = length;
        if (accumulate) {
          for (; left > 0; left--, at += outStep, from += aStep, by += gainStep) {
            const im = f32x4.mul(imaginary(from), sign);
            storeComplex(at, plusProduct(real(at), real(from), real(by)), plusProduct(imaginary(at), im, real(by)));
          }
        }
        for (; left > 0; left--, at += outStep, from += aStep, by += gainStep) {
          storeComplex(at, f32x4.mul(real(from), real(by)), f32x4.mul(f32x4.mul(imaginary(from), sign), real(by)));
        }
      }
    }
  }
}

function isInRows(view: View): bool {
  return view.rowStride === COMPLEX;
}

/** The commonest case, in one pass over the memory. */
function scaleColumn(out: View, a: View, gain: View): void {
  const bytes = out.rows * COMPLEX;
  const gainStep = gain.rowStride;
  const outGap = out.groupStride - bytes;
  const aGap = a.groupStride - bytes;
  const gainGap = gain.groupStride - out.rows * gainStep;
  let at = out.data;
  let from = a.data;
  let by = gain.data;
  for (let groups = out.groups; groups > 0; groups--, at += outGap, from += aGap, by += gainGap) {
    const end = at + bytes;
    do {
      const factor = real(by);
      storeComplex(at, f32x4.mul(real(from), factor), f32x4.mul(imaginary(from), factor));
      at += COMPLEX;
      from += COMPLEX;
      by += gainStep;
    } while (at < end);
  }
}

function elementAt(view: View, group: i32, row: i32, column: i32): i32 {
  return view.data + group * view.groupStride + row * view.rowStride + column * view.columnStride;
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
