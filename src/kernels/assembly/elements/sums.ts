// Sums along the rows. Rows are short, so four groups go at once: their sums need not wait for each other, and share
// one loop. Groups past the end repeat the last one.
import { imaginary, plusProduct, productSum, real, View } from "../view";

export function energyAt(at: i32): v128 {
  const re = real(at);
  const im = imaginary(at);
  return productSum(re, re, im, im);
}

function plusTerm(squares: bool, sum: v128, from: i32, by: i32): v128 {
  return squares ? f32x4.add(sum, energyAt(from)) : plusProduct(sum, real(from), real(by));
}

function sumAlongRows(squares: bool, out: View, a: View, weights: View): void {
  const aStep = a.columnStride;
  const weightStep = weights.columnStride;
  const last = out.groups - 1;
  for (let group = 0; group <= last; group += 4) {
    const one = min(1, last - group);
    const two = min(2, last - group);
    const three = min(3, last - group);
    const aOne = one * a.groupStride;
    const aTwo = two * a.groupStride;
    const aThree = three * a.groupStride;
    const byOne = one * weights.groupStride;
    const byTwo = two * weights.groupStride;
    const byThree = three * weights.groupStride;
    for (let row = 0; row < a.rows; row++) {
      let from = a.data + group * a.groupStride + row * a.rowStride;
      let by = weights.data + group * weights.groupStride + row * weights.rowStride;
      let sum0 = f32x4.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      let left = a.columns;
      do {
        sum0 = plusTerm(squares, sum0, from, by);
        sum1 = plusTerm(squares, sum1, from + aOne, by + byOne);
        sum2 = plusTerm(squares, sum2, from + aTwo, by + byTwo);
        sum3 = plusTerm(squares, sum3, from + aThree, by + byThree);
        from += aStep;
        by += weightStep;
      } while (--left > 0);
      const step = out.groupStride;
      const at = out.data + group * step + row * out.rowStride;
      v128.store(at, sum0);
      v128.store(at + one * step, sum1);
      v128.store(at + two * step, sum2);
      v128.store(at + three * step, sum3);
    }
  }
}

/** out[row] = Σ a[row, column] weights[row, column], all real. */
export function weightedSums(out: View, a: View, weights: View): void {
  sumAlongRows(false, out, a, weights);
}

/** out[row] = Σ |a[row, column]|² */
export function energies(out: View, a: View): void {
  if (a.columns > 1) {
    sumAlongRows(true, out, a, a);
    return;
  }
  const outStep = out.rowStride;
  const aStep = a.rowStride;
  for (let group = 0; group < out.groups; group++) {
    let at = out.data + group * out.groupStride;
    let from = a.data + group * a.groupStride;
    for (let left = a.rows; left > 0; left--, at += outStep, from += aStep) v128.store(at, energyAt(from));
  }
}
