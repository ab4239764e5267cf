import { imaginary, plusProduct, productDifference, productSum, real, storeComplex, sumOfLanes, View } from "./view";

// `ends` is [cell][column][row] of two vectors, for the cell's two ends. `edges` count groups, and `ramp` rises from 0
// to 1 over each cell.
const ENTRY = 32;

/** out = a (1 + g), element by element, where the complex g runs in a line from end to end of each cell. */
export function modulateByRamps(out: View, a: View, ends: i32, edges: i32, cells: i32, ramp: View): void {
  let entry = ends;
  for (let cell = 0; cell < cells; cell++) {
    const first = load<i32>(edges + 4 * cell);
    const end = load<i32>(edges + 4 * cell, 4);
    for (let column = 0; column < a.columns; column++) {
      for (let row = 0; row < a.rows; row++, entry += ENTRY) {
        const startRe = f32x4.splat(1 + load<f32>(entry));
        const startIm = v128.load32_splat(entry, 4);
        const slopeRe = f32x4.splat(load<f32>(entry, 16) - load<f32>(entry));
        const slopeIm = f32x4.splat(load<f32>(entry, 20) - load<f32>(entry, 4));
        for (let group = first; group < end; group++) {
          const along = real(ramp.data + group * ramp.groupStride);
          const re = plusProduct(startRe, along, slopeRe);
          const im = plusProduct(startIm, along, slopeIm);
          const from = a.data + group * a.groupStride + row * a.rowStride + column * a.columnStride;
          storeComplex(
            out.data + group * out.groupStride + row * out.rowStride + column * out.columnStride,
            productDifference(real(from), re, imaginary(from), im),
            productSum(real(from), im, imaginary(from), re),
          );
        }
      }
    }
  }
}

/**
 * Each end gets the sums over its cell of b conj(a), in two floats, and of weights |a|², with a bin counted as far as
 * it is near that end. `weights` is [column × 1].
 */
export function correlateByRamps(ends: i32, a: View, b: View, weights: View, edges: i32, cells: i32, ramp: View): void {
  let entry = ends;
  for (let cell = 0; cell < cells; cell++) {
    const first = load<i32>(edges + 4 * cell);
    const end = load<i32>(edges + 4 * cell, 4);
    for (let column = 0; column < a.columns; column++) {
      for (let row = 0; row < a.rows; row++, entry += ENTRY) {
        let allRe = f32x4.splat(0);
        let allIm = allRe;
        let allEnergy = allRe;
        let upperRe = allRe;
        let upperIm = allRe;
        let upperEnergy = allRe;
        for (let group = first; group < end; group++) {
          const along = real(ramp.data + group * ramp.groupStride);
          const left = a.data + group * a.groupStride + row * a.rowStride + column * a.columnStride;
          const right = b.data + group * b.groupStride + row * b.rowStride + column * b.columnStride;
          const re = productSum(real(right), real(left), imaginary(right), imaginary(left));
          const im = productDifference(imaginary(right), real(left), real(right), imaginary(left));
          const energy = f32x4.mul(
            productSum(real(left), real(left), imaginary(left), imaginary(left)),
            real(weights.data + group * weights.groupStride + column * weights.rowStride),
          );
          allRe = f32x4.add(allRe, re);
          allIm = f32x4.add(allIm, im);
          allEnergy = f32x4.add(allEnergy, energy);
          upperRe = plusProduct(upperRe, along, re);
          upperIm = plusProduct(upperIm, along, im);
          upperEnergy = plusProduct(upperEnergy, along, energy);
        }
        store<f32>(entry, sumOfLanes(f32x4.sub(allRe, upperRe)));
        store<f32>(entry, sumOfLanes(f32x4.sub(allIm, upperIm)), 4);
        store<f32>(entry, sumOfLanes(f32x4.sub(allEnergy, upperEnergy)), 8);
        store<f32>(entry, sumOfLanes(upperRe), 16);
        store<f32>(entry, sumOfLanes(upperIm), 20);
        store<f32>(entry, sumOfLanes(upperEnergy), 24);
      }
    }
  }
}
