// Likelihoods [tile][kind] in float64, whose range they need. The kinds are the waves, and two more.
import { dotDoubles } from "../doubles";
import { View } from "../view";

/**
 * A wave's is table[steps √(1 − |match|²)], the next is 1, and the last is `lasts[tile]`. A tile is a row of `matches`
 * [slot × wave] in a bin.
 */
export function lookUpLikelihoods(out: i32, matches: View, tiles: i32, table: i32, steps: f64, lasts: i32): void {
  let at = out;
  for (let tile = 0; tile < tiles; tile++, at += 16) {
    const bin = tile / matches.rows;
    let from =
      matches.data + (bin >> 2) * matches.groupStride + 4 * (bin & 3) + (tile % matches.rows) * matches.rowStride;
    for (let left = matches.columns; left > 0; left--, from += matches.columnStride, at += 8) {
      const re = load<f32>(from) as f64;
      const im = load<f32>(from, 16) as f64;
      const step = (sqrt(abs(1 - re * re - im * im)) * steps) as i32;
      store<f64>(at, load<f64>(table + 8 * min(step, steps as i32)));
    }
    store<f64>(at, 1);
    store<f64>(at, load<f64>(lasts + 8 * tile), 8);
  }
}

/**
 * For the tiles that have weight: sums[tile] = Σ odds likelihood, likeliest[tile] = the wave with the largest term, and
 * support[kind] = Σ weight likelihood / sum.
 */
export function weighLikelihoods(
  sums: i32,
  likeliest: i32,
  support: i32,
  likelihoods: i32,
  odds: i32,
  weights: i32,
  tiles: i32,
  kinds: i32,
): void {
  memory.fill(support, 0, 8 * kinds);
  for (let tile = 0, row = likelihoods; tile < tiles; tile++, row += 8 * kinds) {
    const weight = load<f64>(weights + 8 * tile);
    store<i32>(likeliest + 4 * tile, 0);
    if (weight === 0) continue;
    const sum = dotDoubles(odds, row, kinds);
    const share = weight / sum;
    let most: f64 = 0;
    for (let kind = 0; kind < kinds; kind++) {
      const likelihood = load<f64>(row + 8 * kind);
      store<f64>(support + 8 * kind, load<f64>(support + 8 * kind) + share * likelihood);
      const term = likelihood * load<f64>(odds + 8 * kind);
      if (term <= most || kind >= kinds - 2) continue;
      most = term;
      store<i32>(likeliest + 4 * tile, kind);
    }
    store<f64>(sums + 8 * tile, sum);
  }
}
