// From the directions that were measured to a grid that covers the sphere.
import { dot, RADIANS_PER_DEGREE, type Vector } from "../math/direction.js";
import { mirroredGrid } from "../math/mirrored-grid.js";

/** Directions closer than this, in degrees, count as one. Smaller keeps more of a dense set, in a larger table. */
const CLOSEST_DEGREES = 3;
/** Directions, about 14° apart, at which the sphere is probed for holes. */
const PROBES = 200;
/** A probe is in a hole if no measurement is within this many usual spacings, kept within the degrees below. */
const HOLE_SPACINGS = 1.5;
const HOLE_DEGREES = { least: 12, most: 45 };

export interface MeasuredGrid {
  /** Indices of the measured directions that are used. */
  readonly kept: readonly number[];
  /** Directions in the holes, such as below the lowest ring. */
  readonly added: readonly Vector[];
}

export function measuredGridOf(directions: readonly Vector[]): MeasuredGrid {
  const kept: number[] = [];
  const isWithin = (degrees: number, direction: Vector): boolean => {
    const cosine = Math.cos(degrees * RADIANS_PER_DEGREE);
    return kept.some((index) => dot(directions[index], direction) > cosine);
  };
  for (const [index, direction] of directions.entries()) if (!isWithin(CLOSEST_DEGREES, direction)) kept.push(index);

  const spacing = medianSpacingOf(kept.map((index) => directions[index]));
  const hole = Math.max(HOLE_DEGREES.least, Math.min(HOLE_DEGREES.most, HOLE_SPACINGS * spacing));
  return { kept, added: mirroredGrid(PROBES / 2).filter((probe) => !isWithin(hole, probe)) };
}

/** Weights, summing to 1, with which `measured` stand in for a direction in a hole: by inverse distance cubed. */
export function holeWeightsOf(direction: Vector, measured: readonly Vector[]): number[] {
  const weights = measured.map((each) => (1 - dot(each, direction)) ** -1.5);
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

/** Degrees from a direction to its nearest neighbour. */
function medianSpacingOf(directions: readonly Vector[]): number {
  const cosines = Float64Array.from(directions, (direction) =>
    directions.reduce((most, other) => (other === direction ? most : Math.max(most, dot(direction, other))), -1),
  );
  return Math.acos(cosines.sort()[cosines.length >> 1]) / RADIANS_PER_DEGREE;
}
