// How far the sources that were found lie from the true ones.
import { InputError } from "../../src/input-error.js";
import { type Angles, anglesOf, degreesBetween, directionOf, type Vector } from "../../src/math/direction.js";
import { fibonacciGrid } from "../../src/math/grid.js";
import type { TrackRecord } from "../../src/parametric/tracker.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { powerMap } from "./power-map.js";
import { rootMeanSquare } from "./statistics.js";

/** About 1.4° apart, so the grid alone puts a peak less than 1° off. More take longer. */
const SEARCH_DIRECTIONS = 20_000;

/** RMS errors. */
export interface TrackErrors {
  /** Of the number of sources. */
  readonly count: number;
  /** Degrees. Absent if no record has both a true source and a found one. */
  readonly direction?: number;
}

/** McCormack et al. 2022, eqs 30-31, over records. `truth` is the sounding sources, or gives them at a time. */
export function trackErrors(
  records: readonly TrackRecord[],
  truth: readonly Angles[] | ((seconds: number) => readonly Angles[]),
): TrackErrors {
  if (!(records?.length > 0)) {
    throw new InputError("There are no track records. Collect them with onTracks from a parametric method.");
  }
  const errors = records.map(({ time, sources }) => {
    const wanted = typeof truth === "function" ? truth(time) : truth;
    return { count: sources.length - wanted.length, angles: pairOff(wanted.map(vectorOf), sources.map(vectorOf)) };
  });
  const count = rootMeanSquare(errors.map((error) => error.count));
  const angles = errors.flatMap((error) => error.angles);
  return angles.length > 0 ? { count, direction: rootMeanSquare(angles) } : { count };
}

/** Degrees between the peak of the power map and a lone source (Qiao et al., ERR_AZI and ERR_ELEV). */
export function peakError(ambix: AudioBlock, source: Angles): Angles {
  const wanted = anglesOf(vectorOf(source));
  const grid = fibonacciGrid(SEARCH_DIRECTIONS);
  const map = powerMap(ambix, grid);
  const peak = map.reduce((best, power, index) => (power > map[best] ? index : best), 0);
  if (map.every((power) => power === map[peak])) {
    throw new InputError(
      "The audio is the same from every direction, so it has no peak. Give sound of order 1 or more.",
    );
  }
  const found = anglesOf(grid[peak]);
  const around = Math.abs(found.azimuth - wanted.azimuth);
  return { azimuth: Math.min(around, 360 - around), elevation: Math.abs(found.elevation - wanted.elevation) };
}

function vectorOf(angles: Angles): Vector {
  if (Number.isFinite(angles?.azimuth) && Number.isFinite(angles.elevation)) return directionOf(angles);
  throw new InputError("A source has no direction. Give degrees, for example { azimuth: 90, elevation: 0 }.");
}

/** The degrees within each pair, when the closest are paired first and none is used twice. */
function pairOff(wanted: readonly Vector[], found: readonly Vector[]): number[] {
  const [closest] = wanted
    .flatMap((a, row) => found.map((b, column) => ({ row, column, degrees: degreesBetween(a, b) })))
    .sort((a, b) => a.degrees - b.degrees);
  if (!closest) return [];
  return [closest.degrees, ...pairOff(wanted.toSpliced(closest.row, 1), found.toSpliced(closest.column, 1))];
}
