// A rotation mixes the harmonics of each order among themselves, alike in N3D and SN3D. Its matrix for an order is
// the one that takes the harmonics of a few fixed directions to those of the same directions, turned.
import { Matrix, solve } from "ml-matrix";
import type { Vector } from "../math/direction.js";
import { fibonacciGrid } from "../math/grid.js";
import { channelCountOf, createHarmonicsWriter, harmonicsOf } from "../math/harmonics.js";
import { writeSeenFrom } from "./head.js";

/**
 * Gives, for each order n, the matrix [row][column] of 2n + 1 rows that takes a scene to a head with this orientation.
 * The next call overwrites them. Allocates nothing.
 */
export type Rotation = (orientation: Float64Array) => readonly Float64Array[];

/** [n][direction][harmonic]: the pseudo-inverse of the fixed directions' harmonics of order n. */
export type RotationDesign = readonly Float64Array[];

/** Twice as many as the highest order has harmonics, which keeps every order's fit well conditioned. */
function directionsOf(order: number): Vector[] {
  return fibonacciGrid(2 * (2 * order + 1));
}

export function designRotation(order: number): RotationDesign {
  const harmonics = harmonicsOf(order, directionsOf(order));
  return Array.from({ length: order + 1 }, (_, n) => {
    const basis = new Matrix(harmonics.map((row) => row.subarray(n * n, (n + 1) ** 2)));
    return Float64Array.from(solve(basis, Matrix.eye(harmonics.length)).transpose().to1DArray());
  });
}

export function createRotation(inverses: RotationDesign): Rotation {
  const order = inverses.length - 1;
  const directions = directionsOf(order);
  const matrices = inverses.map((_, n) => new Float64Array((2 * n + 1) ** 2));
  const writeHarmonics = createHarmonicsWriter(order);
  const seen = new Float64Array(3);
  const turned = new Float64Array(channelCountOf(order));

  return (orientation) => {
    for (let n = 0; n <= order; n++) matrices[n].fill(0);
    for (let index = 0; index < directions.length; index++) {
      writeSeenFrom(seen, orientation, directions[index]);
      writeHarmonics(turned, seen);
      for (let n = 0; n <= order; n++) {
        const size = 2 * n + 1;
        const matrix = matrices[n];
        const inverse = inverses[n];
        for (let row = 0; row < size; row++) {
          const value = turned[n * n + row];
          for (let column = 0; column < size; column++) {
            matrix[row * size + column] += value * inverse[index * size + column];
          }
        }
      }
    }
    return matrices;
  };
}
