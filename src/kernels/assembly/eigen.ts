import {
  COMPLEX,
  imaginary,
  plusProduct,
  productDifference,
  productSum,
  real,
  storeComplex,
  VECTOR,
  View,
} from "./view";

const MOST_SWEEPS = 16;

/** (p, q) ← (c p − s q, conj(s) p + c q), on one pair of elements. */
function rotatePair(p: i32, q: i32, c: v128, sr: v128, si: v128): void {
  const pr = real(p);
  const pi = imaginary(p);
  const qr = real(q);
  const qi = imaginary(q);
  storeComplex(
    p,
    f32x4.sub(f32x4.mul(c, pr), productDifference(sr, qr, si, qi)),
    f32x4.sub(f32x4.mul(c, pi), productSum(sr, qi, si, qr)),
  );
  storeComplex(
    q,
    plusProduct(productSum(sr, pr, si, pi), c, qr),
    plusProduct(productDifference(sr, pi, si, pr), c, qi),
  );
}

function mirror(to: i32, from: i32): void {
  storeComplex(to, real(from), f32x4.neg(imaginary(from)));
}

function swapWhere(mask: v128, a: i32, b: i32): void {
  const first = real(a);
  const second = real(b);
  v128.store(a, v128.bitselect(second, first, mask));
  v128.store(b, v128.bitselect(first, second, mask));
}

/** Clears element (p, q) of `work` by a Jacobi rotation. Returns false where it was already negligible in all lanes. */
function annihilate(work: i32, basis: i32, size: i32, p: i32, q: i32, negligible: v128): bool {
  const rowBytes = size * COMPLEX;
  const rowP = work + p * rowBytes;
  const rowQ = work + q * rowBytes;
  const re = real(rowP + q * COMPLEX);
  const im = imaginary(rowP + q * COMPLEX);
  const power = productSum(re, re, im, im);
  const matters = f32x4.gt(power, negligible);
  if (!v128.any_true(matters)) return false;

  const one = f32x4.splat(1);
  const zero = f32x4.splat(0);
  const pp = real(rowP + p * COMPLEX);
  const qq = real(rowQ + q * COMPLEX);
  const half = f32x4.mul(f32x4.sub(qq, pp), f32x4.splat(0.5));
  const root = v128.or(f32x4.sqrt(plusProduct(power, half, half)), v128.and(half, f32x4.splat(-0.0)));
  // tan(angle) / |element|, for the smaller of the two angles; 0 leaves a settled lane exactly as it is.
  const ratio = v128.and(f32x4.div(one, f32x4.add(half, root)), matters);
  const shift = f32x4.mul(ratio, power);
  const c = f32x4.div(one, f32x4.sqrt(plusProduct(one, ratio, shift)));
  const sr = f32x4.mul(f32x4.mul(c, ratio), re);
  const si = f32x4.mul(f32x4.mul(c, ratio), im);

  for (let k = 0; k < size; k++) {
    const offset = k * COMPLEX;
    rotatePair(basis + p * rowBytes + offset, basis + q * rowBytes + offset, c, sr, si);
    if (k === p || k === q) continue;
    rotatePair(rowP + offset, rowQ + offset, c, sr, si);
    mirror(work + k * rowBytes + p * COMPLEX, rowP + offset);
    mirror(work + k * rowBytes + q * COMPLEX, rowQ + offset);
  }
  storeComplex(rowP + p * COMPLEX, f32x4.sub(pp, shift), zero);
  storeComplex(rowQ + q * COMPLEX, f32x4.add(qq, shift), zero);
  storeComplex(rowP + q * COMPLEX, zero, zero);
  storeComplex(rowQ + p * COMPLEX, zero, zero);
  return true;
}

/**
 * matrix = basisᴴ diag(values) basis for one group of packed Hermitian matrices, by cyclic Jacobi rotations.
 * Values descend. Off-diagonal elements below `tolerance` times the largest element count as 0.
 */
export function decompose(values: View, bases: View, matrices: View, group: i32, tolerance: f32, work: i32): void {
  const size = matrices.rows;
  const rowBytes = size * COMPLEX;
  const bytes = size * rowBytes;
  const source = matrices.data + group * matrices.groupStride;
  const basis = bases.data + group * bases.groupStride;
  const firstValue = values.data + group * values.groupStride;

  // Scaled to 1, squares neither overflow nor vanish.
  let largest = f32x4.splat(1e-35);
  for (let at = 0; at < bytes; at += VECTOR) largest = f32x4.pmax(largest, f32x4.abs(real(source + at)));
  const shrink = f32x4.div(f32x4.splat(1), largest);
  for (let at = 0; at < bytes; at += VECTOR) {
    v128.store(work + at, f32x4.mul(real(source + at), shrink));
    v128.store(basis + at, f32x4.splat(0));
  }
  for (let k = 0; k < size; k++) v128.store(basis + k * (rowBytes + COMPLEX), f32x4.splat(1));

  const negligible = f32x4.splat(tolerance * tolerance);
  let moved = true;
  for (let sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    // Rotations along an antidiagonal share no row, so the processor works out one angle while it applies the last.
    for (let sum = 1; sum <= 2 * size - 3; sum++) {
      for (let p = max(0, sum - size + 1); 2 * p < sum; p++) {
        if (annihilate(work, basis, size, p, sum - p, negligible)) moved = true;
      }
    }
  }

  for (let k = 0; k < size; k++) {
    v128.store(firstValue + k * values.rowStride, f32x4.mul(real(work + k * (rowBytes + COMPLEX)), largest));
  }
  for (let p = 0; p < size - 1; p++) {
    for (let q = p + 1; q < size; q++) {
      const valueP = firstValue + p * values.rowStride;
      const valueQ = firstValue + q * values.rowStride;
      const unordered = f32x4.gt(real(valueQ), real(valueP));
      if (!v128.any_true(unordered)) continue;
      swapWhere(unordered, valueP, valueQ);
      for (let at = 0; at < rowBytes; at += VECTOR) {
        swapWhere(unordered, basis + p * rowBytes + at, basis + q * rowBytes + at);
      }
    }
  }
}
