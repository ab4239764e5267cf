import { COMPLEX, imaginary, productDifference, productSum, real, storeComplex, View } from "./view";

/**
 * Inverts packed Hermitian positive definite matrices in place, by Gauss-Jordan elimination, which needs no
 * pivoting for them. A pivot that rounding has eaten clears its row and column, so a singular matrix gives a
 * finite result.
 */
export function invert(matrices: View, scratch: i32): void {
  const size = matrices.rows;
  const rowBytes = size * COMPLEX;
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  for (let group = 0; group < matrices.groups; group++) {
    const first = matrices.data + group * matrices.groupStride;
    for (let k = 0; k < size; k++) {
      const least = f32x4.mul(real(first + k * (rowBytes + COMPLEX)), f32x4.splat(1e-7));
      v128.store(scratch + k * COMPLEX, f32x4.pmax(f32x4.splat(1e-30), least));
    }
    for (let k = 0; k < size; k++) {
      const pivotRow = first + k * rowBytes;
      const pivot = pivotRow + k * COMPLEX;
      const reciprocal = v128.and(f32x4.div(one, real(pivot)), f32x4.gt(real(pivot), real(scratch + k * COMPLEX)));
      storeComplex(pivot, one, zero);
      for (let at = pivotRow; at < pivotRow + rowBytes; at += COMPLEX) {
        storeComplex(at, f32x4.mul(real(at), reciprocal), f32x4.mul(imaginary(at), reciprocal));
      }
      for (let row = first; row < first + size * rowBytes; row += rowBytes) {
        if (row === pivotRow) continue;
        const re = real(row + k * COMPLEX);
        const im = imaginary(row + k * COMPLEX);
        storeComplex(row + k * COMPLEX, zero, zero);
        for (let offset = 0; offset < rowBytes; offset += COMPLEX) {
          const pr = real(pivotRow + offset);
          const pi = imaginary(pivotRow + offset);
          const at = row + offset;
          storeComplex(
            at,
            f32x4.sub(real(at), productDifference(re, pr, im, pi)),
            f32x4.sub(imaginary(at), productSum(re, pi, im, pr)),
          );
        }
      }
    }
  }
}

/** at −= (re + j im) b, or the same with b conjugated. */
function subtractTimes(at: i32, re: v128, im: v128, b: i32, isConjugated: bool): void {
  const br = real(b);
  const bi = imaginary(b);
  const productRe = isConjugated ? productSum(re, br, im, bi) : productDifference(re, br, im, bi);
  const productIm = isConjugated ? productDifference(im, br, re, bi) : productSum(im, br, re, bi);
  storeComplex(at, f32x4.sub(real(at), productRe), f32x4.sub(imaginary(at), productIm));
}

/** column = M⁻¹ column, for packed Hermitian positive definite M, whose lower triangle becomes L D of M = L D Lᴴ. */
export function solve(column: View, matrices: View): void {
  const size = matrices.rows;
  const rowBytes = size * COMPLEX;
  const step = column.rowStride;
  const one = f32x4.splat(1);
  for (let group = 0; group < column.groups; group++) {
    const first = matrices.data + group * matrices.groupStride;
    const x = column.data + group * column.groupStride;
    for (let k = 0; k < size; k++) {
      const top = first + k * COMPLEX;
      const reciprocal = f32x4.div(one, real(top + k * rowBytes));
      for (let row = k + 1; row < size; row++) {
        const entry = top + row * rowBytes;
        const re = f32x4.mul(real(entry), reciprocal);
        const im = f32x4.mul(imaginary(entry), reciprocal);
        subtractTimes(x + row * step, re, im, x + k * step, false);
        for (let at = entry + COMPLEX, by = top + (k + 1) * rowBytes; by <= entry; at += COMPLEX, by += rowBytes) {
          subtractTimes(at, re, im, by, true);
        }
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = first + k * rowBytes;
      const pivot = real(row + k * COMPLEX);
      const re = f32x4.div(real(x + k * step), pivot);
      const im = f32x4.div(imaginary(x + k * step), pivot);
      storeComplex(x + k * step, re, im);
      for (let other = 0; other < k; other++) subtractTimes(x + other * step, re, im, row + other * COMPLEX, true);
    }
  }
}
