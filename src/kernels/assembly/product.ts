import { imaginary, plusProduct, productDifference, productSum, real, storeComplex, View } from "./view";

/** Stores re + j im, or adds it to what is there. */
function put(at: i32, re: v128, im: v128, accumulate: bool): void {
  if (accumulate) storeComplex(at, f32x4.add(re, real(at)), f32x4.add(im, imaginary(at)));
  else storeComplex(at, re, im);
}

/**
 * out (+)= factor a b, all complex. Two rows at a time, with the four real products summed apart, so that
 * conjugation costs nothing inside the loop. An odd last row is worked out twice and stored once.
 */
export function multiply(out: View, a: View, b: View, factor: f32, accumulate: bool): void {
  const rows = out.rows;
  const columns = out.columns;
  const inner = a.columns;
  const aStep = a.columnStride;
  const bStep = b.rowStride;
  const rr = f32x4.splat(factor);
  const ii = f32x4.splat(factor * a.sign * b.sign);
  const ri = f32x4.splat(factor * b.sign);
  const ir = f32x4.splat(factor * a.sign);
  for (let group = 0; group < out.groups; group++) {
    const aGroup = a.data + group * a.groupStride;
    const outGroup = out.data + group * out.groupStride;
    for (let column = 0; column < columns; column++) {
      const bColumn = b.data + group * b.groupStride + column * b.columnStride;
      for (let row = 0; row < rows; row += 2) {
        const second = row + 1 < rows ? a.rowStride : 0;
        let left = aGroup + row * a.rowStride;
        let right = bColumn;
        let rr0 = f32x4.splat(0);
        let ii0 = rr0;
        let ri0 = rr0;
        let ir0 = rr0;
        let rr1 = rr0;
        let ii1 = rr0;
        let ri1 = rr0;
        let ir1 = rr0;
        for (let k = inner; k > 0; k--) {
          const br = real(right);
          const bi = imaginary(right);
          let part = real(left);
          rr0 = plusProduct(rr0, part, br);
          ri0 = plusProduct(ri0, part, bi);
          part = imaginary(left);
          ir0 = plusProduct(ir0, part, br);
          ii0 = plusProduct(ii0, part, bi);
          part = real(left + second);
          rr1 = plusProduct(rr1, part, br);
          ri1 = plusProduct(ri1, part, bi);
          part = imaginary(left + second);
          ir1 = plusProduct(ir1, part, br);
          ii1 = plusProduct(ii1, part, bi);
          left += aStep;
          right += bStep;
        }
        const at = outGroup + row * out.rowStride + column * out.columnStride;
        put(at, productDifference(rr0, rr, ii0, ii), productSum(ri0, ri, ir0, ir), accumulate);
        if (row + 1 < rows) {
          const below = at + out.rowStride;
          put(below, productDifference(rr1, rr, ii1, ii), productSum(ri1, ri, ir1, ir), accumulate);
        }
      }
    }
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
