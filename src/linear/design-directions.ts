import type { ArrayGeometry } from "../array/geometry.js";
import type { Vector } from "../math/direction.js";
import { fibonacciGrid } from "../math/grid.js";

/** Directions over the whole sphere. More fit a large array better in its top octave, and take longer. */
const DIRECTION_COUNT = 840;

/**
 * Where a design expects sound to come from, with equal weight. A flat array hears a source and its mirror image
 * alike, so its half-space decides the sign of the height.
 */
export function directionsFor({ halfSpace }: Pick<ArrayGeometry, "halfSpace">, count = DIRECTION_COUNT): Vector[] {
  const grid = fibonacciGrid(count);
  return halfSpace === undefined ? grid : grid.filter(([, , z]) => z > 0 === (halfSpace === "upper"));
}
