import type { Vector } from "./direction.js";
import { fibonacciGrid } from "./grid.js";

/** Nearly even directions in pairs that mirror each other left to right, so that no side is favoured. */
export function mirroredGrid(pairs: number): Vector[] {
  return fibonacciGrid(2 * pairs)
    .slice(0, pairs)
    .flatMap(([z, x, y]): Vector[] => [
      [x, y, z],
      [x, -y, z],
    ]);
}
