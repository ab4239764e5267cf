import { plusProduct, real, VECTOR } from "./view";

/** out[bytes] = Σ weights[row] rows[row][bytes], skipping weights of 0. */
export function blendRows(out: i32, rows: i32, weights: i32, count: i32, bytes: i32): void {
  memory.fill(out, 0, bytes);
  for (let row = 0; row < count; row++) {
    if (load<f32>(weights + 4 * row) === 0) continue;
    const weight = v128.load32_splat(weights + 4 * row);
    const from = rows + row * bytes;
    for (let at = 0; at < bytes; at += VECTOR) {
      v128.store(out + at, plusProduct(real(out + at), real(from + at), weight));
    }
  }
}

function above(height: f32, map: i32, neighbour: i32): i32 {
  return height > load<f32>(map + 4 * load<i32>(neighbour)) ? 1 : 0;
}

/** Lists the points that are above all six of their neighbours, and returns their number. It takes no branches. */
export function findMaxima(out: i32, map: i32, neighbours: i32, points: i32): i32 {
  let count = 0;
  for (let point = 0; point < points; point++) {
    const height = load<f32>(map + 4 * point);
    const at = neighbours + 24 * point;
    const nearest = above(height, map, at) & above(height, map, at + 4) & above(height, map, at + 8);
    store<i32>(out + 4 * count, point);
    count += nearest & above(height, map, at + 12) & above(height, map, at + 16) & above(height, map, at + 20);
  }
  return count;
}
