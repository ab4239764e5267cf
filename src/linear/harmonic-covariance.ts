import { Matrix } from "ml-matrix";
import type { Vector } from "../math/direction.js";
import { harmonicsOf } from "../math/harmonics.js";

/** [N3D channel × channel]: Y Yᵀ / K over K directions. Nearly the identity if they cover the sphere evenly. */
export function harmonicCovarianceOf(order: number, directions: readonly Vector[]): Matrix {
  const harmonics = new Matrix(harmonicsOf(order, directions));
  return harmonics.transpose().mmul(harmonics).div(directions.length);
}
