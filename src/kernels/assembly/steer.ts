import { storeTurned } from "./elementary";
import { COMPLEX, imaginary, plusProduct, productSum, real, storeComplex, VECTOR, View } from "./view";

const RECIPE_BYTES: i32 = 48;
/** What the first and the last vector of a row held before it was written. */
const ENDS = memory.data(2 * COMPLEX, 16) as i32;

function blend(a: i32, b: i32, c: i32, d: i32, recipe: i32): v128 {
  const half = productSum(real(a), v128.load32_splat(recipe, 16), real(b), v128.load32_splat(recipe, 20));
  return plusProduct(plusProduct(half, real(c), v128.load32_splat(recipe, 24)), real(d), v128.load32_splat(recipe, 28));
}

function restore(at: i32, saved: i32, lanes: v128): void {
  storeComplex(
    at,
    v128.bitselect(real(saved), real(at), lanes),
    v128.bitselect(imaginary(saved), imaginary(at), lanes),
  );
}

/**
 * out[row, column] = exp(−j 2π frequency delay) Σ weight table[index], in the bins from `from` up to `to`.
 * Each row has a recipe: four indices, four weights and a delay in seconds.
 */
export function steer(out: View, column: i32, from: i32, to: i32, table: View, hertz: View, recipes: i32): void {
  if (to <= from) return;
  const firstGroup = from >> 2;
  const groups = ((to + 3) >> 2) - firstGroup;
  const isWhole = ((from | to) & 3) === 0;
  const outStep = out.groupStride;
  const tableStep = table.groupStride;
  const hertzStep = hertz.groupStride;
  const spectra = table.data + firstGroup * tableStep;
  for (let row = 0; row < out.rows; row++) {
    const recipe = recipes + row * RECIPE_BYTES;
    const first = out.data + firstGroup * outStep + row * out.rowStride + column * out.columnStride;
    const last = first + (groups - 1) * outStep;
    if (!isWhole) {
      storeComplex(ENDS, real(first), imaginary(first));
      storeComplex(ENDS + COMPLEX, real(last), imaginary(last));
    }
    let a = spectra + load<i32>(recipe) * table.rowStride;
    let b = spectra + load<i32>(recipe, 4) * table.rowStride;
    let c = spectra + load<i32>(recipe, 8) * table.rowStride;
    let d = spectra + load<i32>(recipe, 12) * table.rowStride;
    let frequency = hertz.data + firstGroup * hertzStep;
    let at = first;
    const isDelayed = load<f32>(recipe, 32) !== 0;
    for (let group = groups; group > 0; group--) {
      const re = blend(a, b, c, d, recipe);
      const im = blend(a + VECTOR, b + VECTOR, c + VECTOR, d + VECTOR, recipe);
      if (isDelayed) storeTurned(at, re, im, f32x4.mul(real(frequency), v128.load32_splat(recipe, 32)));
      else storeComplex(at, re, im);
      a += tableStep;
      b += tableStep;
      c += tableStep;
      d += tableStep;
      frequency += hertzStep;
      at += outStep;
    }
    if (!isWhole) {
      restore(first, ENDS, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(from & 3)));
      restore(last, ENDS + COMPLEX, i32x4.gt_s(i32x4(0, 1, 2, 3), i32x4.splat((to - 1) & 3)));
    }
  }
}
