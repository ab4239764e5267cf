import {
  COMPLEX,
  imaginary,
  matrixAt,
  plusProduct,
  productDifference,
  productSum,
  real,
  storeComplex,
  tableImaginary,
  tableReal,
  View,
} from "./view";

/** The factors of b's two parts and of the result's imaginary one. In memory, they take no registers. */
const SIGNS = memory.data(12, 4) as i32;
/** Is never read. The engine loads all operands first, up to the next store, and they would not fit the registers. */
const HALFWAY = memory.data(COMPLEX, 16) as i32;

/** Stores re + j im, or adds it to what is there. */
function put(at: i32, re: v128, im: v128, accumulate: bool): void {
  if (accumulate) storeComplex(at, f32x4.add(re, real(at)), f32x4.add(im, imaginary(at)));
  else storeComplex(at, re, im);
}

/** Flips the sign of what it is XORed with, where `sign` is negative. */
function signMask(sign: f32): v128 {
  return v128.and(f32x4.splat(sign), f32x4.splat(-0));
}

/**
 * One element of a product, or with `pair` also the one below it. `pair` is a constant, so each call becomes a loop
 * of its own. More rows at once would not fit the registers, since the engine loads all operands first.
 */
function multiplyRows(
  pair: bool,
  isCondensed: bool,
  out: View,
  at: i32,
  a: View,
  left: i32,
  bStep: i32,
  right: i32,
  conjugation: v128,
  reSign: v128,
  imSign: v128,
  accumulate: bool,
): void {
  const aStep = a.columnStride >> (isCondensed ? 2 : 0);
  const below = a.rowStride >> (isCondensed ? 2 : 0);
  let re0 = f32x4.splat(0);
  let im0 = re0;
  let re1 = re0;
  let im1 = re0;
  let from = left;
  let by = right;
  let remaining = a.columns;
  do {
    const br = real(by);
    const bi = v128.xor(imaginary(by), conjugation);
    const ar0 = tableReal(isCondensed, from);
    const ai0 = tableImaginary(isCondensed, from);
    re0 = f32x4.add(re0, productDifference(ar0, br, ai0, bi));
    im0 = f32x4.add(im0, productSum(ar0, bi, ai0, br));
    if (pair) {
      const ar1 = tableReal(isCondensed, from + below);
      const ai1 = tableImaginary(isCondensed, from + below);
      re1 = f32x4.add(re1, productDifference(ar1, br, ai1, bi));
      im1 = f32x4.add(im1, productSum(ar1, bi, ai1, br));
    }
    from += aStep;
    by += bStep;
  } while (--remaining > 0);
  put(at, v128.xor(re0, reSign), v128.xor(im0, imSign), accumulate);
  if (pair) put(at + out.rowStride, v128.xor(re1, reSign), v128.xor(im1, imSign), accumulate);
}

/** Makes a matrix Hermitian from its lower triangle. */
function mirror(out: View, first: i32): void {
  for (let row = 1; row < out.rows; row++) {
    for (let column = 0; column < row; column++) {
      const from = first + row * out.rowStride + column * out.columnStride;
      storeComplex(first + column * out.rowStride + row * out.columnStride, real(from), f32x4.neg(imaginary(from)));
    }
  }
}

/**
 * out (+)= sign a b, all complex. A conjugated a is moved over: conj(a) b = conj(a conj(b)).
 * A result that is known to be `hermitian` has only its lower triangle worked out.
 */
export function multiply(out: View, a: View, b: View, sign: i32, accumulate: bool, hermitian: bool): void {
  const split = min(a.firstShared, out.groups);
  const inner = hermitian || out.rows === 0 ? 0 : a.columns;
  if (inner === 3) {
    multiplyShort(3, false, 0, out.groups, out, a, b, sign as f32, accumulate);
  } else if (inner === 4) {
    multiplyShort(4, false, 0, split, out, a, b, sign as f32, accumulate);
    multiplyShort(4, true, split, out.groups, out, a, b, sign as f32, accumulate);
  } else {
    multiplyGroups(false, 0, split, out, a, b, sign as f32, accumulate, hermitian);
    multiplyGroups(true, split, out.groups, out, a, b, sign as f32, accumulate, hermitian);
  }
}

/**
 * Most products are over three or four sources, the constant `inner`. A column of b then stays in the registers, while
 * the rows of a go by.
 */
function multiplyShort(
  inner: i32,
  isCondensed: bool,
  first: i32,
  end: i32,
  out: View,
  a: View,
  b: View,
  sign: f32,
  accumulate: bool,
): void {
  const aStep = a.columnStride >> (isCondensed ? 2 : 0);
  const below = a.rowStride >> (isCondensed ? 2 : 0);
  const outStep = out.rowStride;
  const bStep = b.rowStride;
  const height = out.rows;
  const aGroupStep = a.groupStride >> (isCondensed ? 2 : 0);
  store<f32>(SIGNS, sign);
  store<f32>(SIGNS, sign * a.sign * b.sign, 4);
  store<f32>(SIGNS, a.sign, 8);
  for (let column = 0; column < out.columns; column++) {
    let right = b.data + first * b.groupStride + column * b.columnStride;
    let top = out.data + first * out.groupStride + column * out.columnStride;
    let matrix = matrixAt(isCondensed, a, first);
    for (let groups = end - first; groups > 0; groups--) {
      const reGain = v128.load32_splat(SIGNS);
      const imGain = v128.load32_splat(SIGNS + 4);
      const re0 = f32x4.mul(reGain, real(right));
      const im0 = f32x4.mul(imGain, imaginary(right));
      const re1 = f32x4.mul(reGain, real(right + bStep));
      const im1 = f32x4.mul(imGain, imaginary(right + bStep));
      const re2 = f32x4.mul(reGain, real(right + 2 * bStep));
      const im2 = f32x4.mul(imGain, imaginary(right + 2 * bStep));
      const re3 = f32x4.mul(reGain, real(right + (inner - 1) * bStep));
      const im3 = f32x4.mul(imGain, imaginary(right + (inner - 1) * bStep));
      let at = top;
      let left = matrix;
      let rows = height;
      do {
        let ar = tableReal(isCondensed, left);
        let ai = tableImaginary(isCondensed, left);
        let re = productDifference(ar, re0, ai, im0);
        let im = productSum(ar, im0, ai, re0);
        ar = tableReal(isCondensed, left + aStep);
        ai = tableImaginary(isCondensed, left + aStep);
        re = f32x4.add(re, productDifference(ar, re1, ai, im1));
        im = f32x4.add(im, productSum(ar, im1, ai, re1));
        if (inner > 3) storeComplex(HALFWAY, re, im);
        ar = tableReal(isCondensed, left + 2 * aStep);
        ai = tableImaginary(isCondensed, left + 2 * aStep);
        re = f32x4.add(re, productDifference(ar, re2, ai, im2));
        im = f32x4.add(im, productSum(ar, im2, ai, re2));
        if (inner > 3) {
          ar = tableReal(isCondensed, left + 3 * aStep);
          ai = tableImaginary(isCondensed, left + 3 * aStep);
          re = f32x4.add(re, productDifference(ar, re3, ai, im3));
          im = f32x4.add(im, productSum(ar, im3, ai, re3));
        }
        put(at, re, f32x4.mul(im, v128.load32_splat(SIGNS + 8)), accumulate);
        left += below;
        at += outStep;
      } while (--rows > 0);
      right += b.groupStride;
      top += out.groupStride;
      matrix += aGroupStep;
    }
  }
}

function multiplyGroups(
  isCondensed: bool,
  first: i32,
  end: i32,
  out: View,
  a: View,
  b: View,
  sign: f32,
  accumulate: bool,
  hermitian: bool,
): void {
  const below = a.rowStride >> (isCondensed ? 2 : 0);
  const conjugation = signMask(a.sign * b.sign);
  const reSign = signMask(sign);
  const imSign = signMask(sign * a.sign);
  const bStep = b.rowStride;
  for (let group = first; group < end; group++) {
    const outGroup = out.data + group * out.groupStride;
    for (let column = 0; column < out.columns; column++) {
      const firstRow = hermitian ? column : 0;
      const right = b.data + group * b.groupStride + column * b.columnStride;
      let left = matrixAt(isCondensed, a, group) + firstRow * below;
      let at = outGroup + column * out.columnStride + firstRow * out.rowStride;
      let rows = out.rows - firstRow;
      for (; rows >= 2; rows -= 2) {
        multiplyRows(true, isCondensed, out, at, a, left, bStep, right, conjugation, reSign, imSign, accumulate);
        left += 2 * below;
        at += 2 * out.rowStride;
      }
      if (rows === 1)
        multiplyRows(false, isCondensed, out, at, a, left, bStep, right, conjugation, reSign, imSign, accumulate);
    }
    if (hermitian) mirror(out, outGroup);
  }
}

/** out (+)= a b, with a real. Four rows at a time; rows past the end repeat the last one, and are not stored. */
export function multiplyReal(out: View, a: View, b: View, accumulate: bool): void {
  const last = out.rows - 1;
  const outStep = out.rowStride;
  const inner = a.columns;
  const aStep = a.columnStride;
  const bStep = b.rowStride;
  for (let group = 0; group < out.groups; group++) {
    for (let column = 0; column < out.columns; column++) {
      const bColumn = b.data + group * b.groupStride + column * b.columnStride;
      const outColumn = out.data + group * out.groupStride + column * out.columnStride;
      for (let row = 0; row <= last; row += 4) {
        const one = min(1, last - row);
        const two = min(2, last - row);
        const three = min(3, last - row);
        const second = one * a.rowStride;
        const third = two * a.rowStride;
        const fourth = three * a.rowStride;
        let left = a.data + group * a.groupStride + row * a.rowStride;
        let right = bColumn;
        let re0 = f32x4.splat(0);
        let im0 = re0;
        let re1 = re0;
        let im1 = re0;
        let re2 = re0;
        let im2 = re0;
        let re3 = re0;
        let im3 = re0;
        for (let k = inner; k > 0; k--) {
          const br = real(right);
          const bi = imaginary(right);
          let weight = real(left);
          re0 = plusProduct(re0, weight, br);
          im0 = plusProduct(im0, weight, bi);
          weight = real(left + second);
          re1 = plusProduct(re1, weight, br);
          im1 = plusProduct(im1, weight, bi);
          weight = real(left + third);
          re2 = plusProduct(re2, weight, br);
          im2 = plusProduct(im2, weight, bi);
          weight = real(left + fourth);
          re3 = plusProduct(re3, weight, br);
          im3 = plusProduct(im3, weight, bi);
          left += aStep;
          right += bStep;
        }
        const at = outColumn + row * out.rowStride;
        put(at, re0, im0, accumulate);
        if (one === 1) put(at + outStep, re1, im1, accumulate);
        if (two === 2) put(at + 2 * outStep, re2, im2, accumulate);
        if (three === 3) put(at + 3 * outStep, re3, im3, accumulate);
      }
    }
  }
}

/** out[row] = Re Σ a[row, column] conj(b[row, column]) */
export function innerProducts(out: View, a: View, b: View): void {
  const sign = f32x4.splat(a.sign * b.sign);
  const aStep = a.columnStride;
  const bStep = b.columnStride;
  for (let group = 0; group < out.groups; group++) {
    for (let row = 0; row < a.rows; row++) {
      let left = a.data + group * a.groupStride + row * a.rowStride;
      let right = b.data + group * b.groupStride + row * b.rowStride;
      let rr = f32x4.splat(0);
      let ii = rr;
      for (let k = a.columns; k > 0; k--) {
        rr = plusProduct(rr, real(left), real(right));
        ii = plusProduct(ii, imaginary(left), imaginary(right));
        left += aStep;
        right += bStep;
      }
      v128.store(out.data + group * out.groupStride + row * out.rowStride, plusProduct(rr, ii, sign));
    }
  }
}
