import {
  imaginary,
  plusProduct,
  productDifference,
  productSum,
  real,
  storeComplex,
  sumOfLanes,
  VECTOR,
  View,
} from "./view";

// For each cell, `plan` has the group at which it ends, and the owner of each column. `ramp` rises from 0 to 1 over each
// cell. The knots are [knot × row], with an owner in the place of each bin.

function knotAt(knots: View, owner: i32, knot: i32, row: i32): i32 {
  return (
    knots.data + (owner >> 2) * knots.groupStride + 4 * (owner & 3) + knot * knots.rowStride + row * knots.columnStride
  );
}

/** a *= 1 + g, element by element, where the complex g runs in a line from knot to knot. */
export function modulateByRamps(a: View, knots: View, plan: i32, ramp: View): void {
  for (let cell = 0, first = 0, at = plan; cell < knots.rows - 1; cell++, at += 4 * (a.columns + 1)) {
    const end = load<i32>(at);
    for (let column = 0; column < a.columns; column++) {
      const owner = load<i32>(at + 4 * column, 4);
      for (let row = 0; row < a.rows && owner >= 0; row++) {
        const lower = knotAt(knots, owner, cell, row);
        const upper = lower + knots.rowStride;
        const startRe = f32x4.splat(1 + load<f32>(lower));
        const startIm = v128.load32_splat(lower, 16);
        const slopeRe = f32x4.splat(load<f32>(upper) - load<f32>(lower));
        const slopeIm = f32x4.splat(load<f32>(upper, 16) - load<f32>(lower, 16));
        for (let group = first; group < end; group++) {
          const along = real(ramp.data + group * ramp.groupStride);
          const re = plusProduct(startRe, along, slopeRe);
          const im = plusProduct(startIm, along, slopeIm);
          const from = a.data + group * a.groupStride + row * a.rowStride + column * a.columnStride;
          storeComplex(
            from,
            productDifference(real(from), re, imaginary(from), im),
            productSum(real(from), im, imaginary(from), re),
          );
        }
      }
    }
    first = end;
  }
}

function addToKnots(lower: i32, step: i32, all: v128, upper: v128): void {
  store<f32>(lower, load<f32>(lower) + sumOfLanes(f32x4.sub(all, upper)));
  store<f32>(lower + step, load<f32>(lower + step) + sumOfLanes(upper));
}

/**
 * Each knot gains the sums over its cells of b conj(a) and of weights |a|², with a bin counted as far as it is near the
 * knot. `weights` is [column × 1].
 */
export function correlateByRamps(
  products: View,
  energies: View,
  a: View,
  b: View,
  weights: View,
  plan: i32,
  ramp: View,
): void {
  for (let cell = 0, first = 0, at = plan; cell < products.rows - 1; cell++, at += 4 * (a.columns + 1)) {
    const end = load<i32>(at);
    for (let column = 0; column < a.columns; column++) {
      const owner = load<i32>(at + 4 * column, 4);
      for (let row = 0; row < a.rows && owner >= 0; row++) {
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
        const product = knotAt(products, owner, cell, row);
        addToKnots(product, products.rowStride, allRe, upperRe);
        addToKnots(product + VECTOR, products.rowStride, allIm, upperIm);
        addToKnots(knotAt(energies, owner, cell, row), energies.rowStride, allEnergy, upperEnergy);
      }
    }
    first = end;
  }
}
