import {
  imaginary,
  matrixAt,
  productDifference,
  productSum,
  real,
  storeComplex,
  tableImaginary,
  tableReal,
  View,
} from "./view";

/**
 * out[row] = gain a[row] ring[newest − delay], where the ring's columns wrap around, and neither is conjugated.
 * `newest` is the address of that index.
 * Each row of the upper half shares its delay, one of `delays[group][row]`, with the same row of the lower half.
 * A group whose gains are 0 costs almost nothing.
 */
export function multiplyDelayed(out: View, a: View, ring: View, newest: i32, delays: i32, gain: View): void {
  const split = min(a.firstShared, out.groups);
  multiplyGroups(false, 0, split, out, a, ring, load<i32>(newest), delays, gain);
  multiplyGroups(true, split, out.groups, out, a, ring, load<i32>(newest), delays, gain);
}

function multiplyGroups(
  isCondensed: bool,
  first: i32,
  end: i32,
  out: View,
  a: View,
  ring: View,
  newest: i32,
  delays: i32,
  gain: View,
): void {
  const pairs = out.rows >> 1;
  const aStep = a.columnStride >> (isCondensed ? 2 : 0);
  const below = a.rowStride >> (isCondensed ? 2 : 0);
  const ringStep = ring.rowStride;
  const lower = pairs * below;
  for (let group = first; group < end; group++) {
    const gains = gain.data + group * gain.groupStride;
    if (!v128.any_true(real(gains))) {
      for (let row = 0; row < out.rows; row++) {
        storeComplex(out.data + group * out.groupStride + row * out.rowStride, real(gains), real(gains));
      }
      continue;
    }
    for (let row = 0; row < pairs; row++) {
      const column = newest - load<i32>(delays + 4 * (group * pairs + row));
      const wrapped = column + (ring.columns & (column >> 31));
      let right = ring.data + group * ring.groupStride + wrapped * ring.columnStride;
      let left = matrixAt(isCondensed, a, group) + row * below;
      let re0 = f32x4.splat(0);
      let im0 = re0;
      let re1 = re0;
      let im1 = re0;
      for (let k = a.columns; k > 0; k--) {
        const re = real(right);
        const im = imaginary(right);
        const upperRe = tableReal(isCondensed, left);
        const upperIm = tableImaginary(isCondensed, left);
        const lowerRe = tableReal(isCondensed, left + lower);
        const lowerIm = tableImaginary(isCondensed, left + lower);
        re0 = f32x4.add(re0, productDifference(upperRe, re, upperIm, im));
        im0 = f32x4.add(im0, productSum(upperRe, im, upperIm, re));
        re1 = f32x4.add(re1, productDifference(lowerRe, re, lowerIm, im));
        im1 = f32x4.add(im1, productSum(lowerRe, im, lowerIm, re));
        left += aStep;
        right += ringStep;
      }
      const by = real(gains);
      const at = out.data + group * out.groupStride + row * out.rowStride;
      storeComplex(at, f32x4.mul(re0, by), f32x4.mul(im0, by));
      storeComplex(at + pairs * out.rowStride, f32x4.mul(re1, by), f32x4.mul(im1, by));
    }
  }
}
