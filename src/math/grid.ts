import type { Vector } from "./direction.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Nearly even directions from top to bottom. Each stands for the same share of the sphere. */
export function fibonacciGrid(count: number): Vector[] {
  return Array.from({ length: count }, (_, index): Vector => {
    const z = 1 - (2 * index + 1) / count;
    const ring = Math.sqrt(1 - z * z);
    return [ring * Math.cos(index * GOLDEN_ANGLE), ring * Math.sin(index * GOLDEN_ANGLE), z];
  });
}
