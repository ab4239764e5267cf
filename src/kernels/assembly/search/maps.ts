import { productSum, real, VECTOR } from "../view";

function weightOf(weights: i32, row: i32, count: i32): v128 {
  return f32x4.splat(row < count ? load<f32>(weights + 4 * row) : 0);
}

/** out[bytes] = Σ weights[row] rows[row][bytes]. The rows are padded to whole fours. */
export function blendRows(out: i32, rows: i32, weights: i32, count: i32, bytes: i32): void {
  memory.fill(out, 0, bytes);
  for (let row = 0; row < count; row += 4) {
    const a = weightOf(weights, row, count);
    const b = weightOf(weights, row + 1, count);
    const c = weightOf(weights, row + 2, count);
    const d = weightOf(weights, row + 3, count);
    let from = rows + row * bytes;
    for (let at = out; at < out + bytes; at += VECTOR, from += VECTOR) {
      const upper = productSum(a, real(from), b, real(from + bytes));
      const lower = productSum(c, real(from + 2 * bytes), d, real(from + 3 * bytes));
      v128.store(at, f32x4.add(real(at), f32x4.add(upper, lower)));
    }
  }
}

function above(height: f32, map: i32, neighbour: i32): i32 {
  return height > load<f32>(map + 4 * load<i32>(neighbour)) ? 1 : 0;
}

/**
 * Lists the points that are above all six of their neighbours, and returns their number. It takes no branches.
 * The first two neighbours mostly lie on opposite sides, so few points are left for the other four.
 */
export function findMaxima(out: i32, map: i32, neighbours: i32, points: i32): i32 {
  let left = 0;
  for (let point = 0; point < points; point++) {
    const height = load<f32>(map + 4 * point);
    store<i32>(out + 4 * left, point);
    left += above(height, map, neighbours + 24 * point) & above(height, map, neighbours + 24 * point + 4);
  }
  let count = 0;
  for (let index = 0; index < left; index++) {
    const point = load<i32>(out + 4 * index);
    const height = load<f32>(map + 4 * point);
    const at = neighbours + 24 * point;
    const next = above(height, map, at + 8) & above(height, map, at + 12);
    store<i32>(out + 4 * count, point);
    count += next & above(height, map, at + 16) & above(height, map, at + 20);
  }
  return count;
}
