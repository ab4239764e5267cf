import { plusProduct, real, storeComplex, VECTOR, View } from "./view";

/** out = Σ weights[k] table[k] in one group, for a table as `../tables/outer-products.ts` lays it out. `sums` is room to work. */
export function sumOuterProducts(out: View, table: i32, weights: View, sums: i32): void {
  const weightStep = weights.rowStride;
  let from = table;
  for (let at = sums; at < sums + out.rows * out.rows * VECTOR; at += 6 * VECTOR) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let sum4 = sum0;
    let sum5 = sum0;
    let by = weights.data;
    for (const end = from + 24 * weights.rows; from < end; from += 24, by += weightStep) {
      const weight = real(by);
      sum0 = plusProduct(sum0, weight, v128.load32_splat(from));
      sum1 = plusProduct(sum1, weight, v128.load32_splat(from, 4));
      sum2 = plusProduct(sum2, weight, v128.load32_splat(from, 8));
      sum3 = plusProduct(sum3, weight, v128.load32_splat(from, 12));
      sum4 = plusProduct(sum4, weight, v128.load32_splat(from, 16));
      sum5 = plusProduct(sum5, weight, v128.load32_splat(from, 20));
    }
    storeComplex(at, sum0, sum1);
    storeComplex(at + 2 * VECTOR, sum2, sum3);
    storeComplex(at + 4 * VECTOR, sum4, sum5);
  }
  unfold(out, sums);
}

function unfold(out: View, sums: i32): void {
  const size = out.rows;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const re = real(sums + (row * size + column) * VECTOR);
      const im = column < row ? real(sums + (column * size + row) * VECTOR) : f32x4.splat(0);
      storeComplex(out.data + row * out.rowStride + column * out.columnStride, re, f32x4.neg(im));
      storeComplex(out.data + column * out.rowStride + row * out.columnStride, re, im);
    }
  }
}
