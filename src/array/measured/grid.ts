// From the directions that were measured to a grid that covers the sphere.
import { dot, RADIANS_PER_DEGREE, type Vector } from "../../math/direction.js";
import { mirroredGrid } from "../../math/mirrored-grid.js";

/** Directions closer than this, in degrees, count as one. Smaller keeps more of a dense set, in a larger table. */
const CLOSEST_DEGREES = 3;
/** About the most directions times microphones in a table, at some 4 kB each. More keep more of a large array. */
const MOST_ROWS = 24_000;
/** Directions that are picked at least d degrees apart number about this over d². */
const PACKING = 26_000;
/** Directions, about 14° apart, at which the sphere is probed for holes. */
const PROBES = 200;
/** A probe is in a hole if no measurement is within this many usual spacings, kept within the degrees below. */
const HOLE_SPACINGS = 1.5;
const HOLE_DEGREES = { least: 12, most: 45 };
/** A grid is coarse from this usual spacing in degrees. Directions are then put between its own. */
const COARSE_DEGREES = 8;
/** Those come from an even grid: so many for each measured one, at most so many, and so many degrees from them. */
const BETWEEN = { each: 8, most: 1600, degrees: 3 };
/** About how many directions stand for the whole set in its statistics. More are steadier, and take longer. */
const SAMPLE_SIZE = 240;

export interface MeasuredGrid {
  /** Indices of the measured directions that are used. */
  readonly kept: readonly number[];
  /** Some of those, spread evenly however uneven the grid is. */
  readonly sample: readonly number[];
  /** Directions between those of a coarse grid. */
  readonly between: readonly Vector[];
  /** Directions in the holes, such as below the lowest ring. */
  readonly holes: readonly Vector[];
  /** The share of the sphere that lies in holes. */
  readonly holeShare: number;
  /** Degrees from a direction to its nearest neighbour: the median. */
  readonly spacing: number;
}

export function measuredGridOf(directions: readonly Vector[], microphoneCount: number): MeasuredGrid {
  const most = MOST_ROWS / microphoneCount;
  const closest = directions.length <= most ? 0 : Math.sqrt(PACKING / most);
  const kept: number[] = [];
  const measured: Vector[] = [];
  for (const [index, direction] of directions.entries()) {
    if (isWithin(Math.max(CLOSEST_DEGREES, closest), direction, measured)) continue;
    kept.push(index);
    measured.push(direction);
  }

  const spacing = medianSpacingOf(measured);
  const hole = Math.max(HOLE_DEGREES.least, Math.min(HOLE_DEGREES.most, HOLE_SPACINGS * spacing));
  const holes = mirroredGrid(PROBES / 2).filter((probe) => !isWithin(hole, probe, measured));
  const candidates =
    spacing < COARSE_DEGREES
      ? []
      : mirroredGrid(Math.floor(Math.min(BETWEEN.most, BETWEEN.each * kept.length, most) / 2));
  const between = candidates.filter(
    (each) =>
      isWithin(Math.min(hole, spacing), each, measured) &&
      !isWithin(BETWEEN.degrees, each, measured) &&
      !isWithin(BETWEEN.degrees, each, holes),
  );
  const sample = new Set(mirroredGrid(SAMPLE_SIZE / 2).map((probe) => kept[nearestOf(probe, measured)]));
  return { kept, sample: [...sample], between, holes, holeShare: holes.length / PROBES, spacing };
}

/** Looks at the last ones first: a file lists neighbours together. */
function isWithin(degrees: number, direction: Vector, others: readonly Vector[]): boolean {
  const cosine = Math.cos(degrees * RADIANS_PER_DEGREE);
  for (let index = others.length - 1; index >= 0; index--) if (dot(others[index], direction) > cosine) return true;
  return false;
}

export function nearestOf(direction: Vector, others: readonly Vector[]): number {
  let nearest = -1;
  let highest = -Infinity;
  for (let index = 0; index < others.length; index++) {
    const cosine = dot(others[index], direction);
    if (cosine <= highest || others[index] === direction) continue;
    nearest = index;
    highest = cosine;
  }
  return nearest;
}

function medianSpacingOf(directions: readonly Vector[]): number {
  if (directions.length < 2) return 180;
  const cosines = Float64Array.from(directions, (each) => dot(each, directions[nearestOf(each, directions)]));
  return Math.acos(Math.max(-1, cosines.sort()[cosines.length >> 1])) / RADIANS_PER_DEGREE;
}
