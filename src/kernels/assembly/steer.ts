import { sineOfTurns } from "./elementary";
import { imaginary, plusProduct, productDifference, productSum, real, storeComplex, View } from "./view";

const RECIPE_BYTES: i32 = 48;

function blend(a: i32, b: i32, c: i32, d: i32, recipe: i32): v128 {
  const half = productSum(real(a), v128.load32_splat(recipe, 16), real(b), v128.load32_splat(recipe, 20));
  return plusProduct(plusProduct(half, real(c), v128.load32_splat(recipe, 24)), real(d), v128.load32_splat(recipe, 28));
}

/**
 * out[row, column] = exp(−j 2π frequency delay) Σ weight table[index], in the bins from `from` up to `to`.
 * Each row has a recipe: four indices, four weights and a delay in seconds.
 */
export function steer(out: View, column: i32, from: i32, to: i32, table: View, hertz: View, recipes: i32): void {
  for (let group = from >> 2; group << 2 < to; group++) {
    const bins = i32x4.add(i32x4.splat(group << 2), i32x4(0, 1, 2, 3));
    const inside = v128.and(i32x4.ge_s(bins, i32x4.splat(from)), i32x4.lt_s(bins, i32x4.splat(to)));
    const frequency = real(hertz.data + group * hertz.groupStride);
    const spectra = table.data + group * table.groupStride;
    for (let row = 0; row < out.rows; row++) {
      const recipe = recipes + row * RECIPE_BYTES;
      const a = spectra + load<i32>(recipe) * table.rowStride;
      const b = spectra + load<i32>(recipe, 4) * table.rowStride;
      const c = spectra + load<i32>(recipe, 8) * table.rowStride;
      const d = spectra + load<i32>(recipe, 12) * table.rowStride;
      const re = blend(a, b, c, d, recipe);
      const im = blend(a + 16, b + 16, c + 16, d + 16, recipe);
      const turns = f32x4.mul(frequency, v128.load32_splat(recipe, 32));
      const sine = sineOfTurns(turns);
      const cosine = sineOfTurns(f32x4.add(turns, f32x4.splat(0.25)));
      const at = out.data + group * out.groupStride + row * out.rowStride + column * out.columnStride;
      storeComplex(
        at,
        v128.bitselect(productSum(re, cosine, im, sine), real(at), inside),
        v128.bitselect(productDifference(im, cosine, re, sine), imaginary(at), inside),
      );
    }
  }
}
