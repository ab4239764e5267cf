import { createMaximaFinder } from "../kernels/scan.js";
import type { Floats, Workspace } from "../kernels/workspace.js";
import { dot, RADIANS_PER_DEGREE } from "../math/direction.js";
import type { ScanGrid } from "./scan-grid.js";

/** Writes the grid indices of up to `most` peaks into `found`, highest first, and returns how many there are. */
export type PeakFinder = (found: Int32Array, map: Floats, most: number) => number;

/** A peak is a local maximum that is not within `apartDegrees` of a higher one. */
export function createPeakFinder(
  { directions, neighbours }: ScanGrid,
  apartDegrees: number,
  workspace: Workspace,
): PeakFinder {
  const tooClose = Math.cos(apartDegrees * RADIANS_PER_DEGREE);
  const maxima = new Int32Array(directions.length);
  const findMaxima = createMaximaFinder(neighbours, workspace);
  return (found, map, most) => {
    const heights = map.values;
    let left = findMaxima(maxima, map);
    let count = 0;
    while (count < most && left > 0) {
      let best = maxima[0];
      for (let index = 1; index < left; index++) if (heights[maxima[index]] > heights[best]) best = maxima[index];
      found[count++] = best;
      let kept = 0;
      for (let index = 0; index < left; index++) {
        if (dot(directions[maxima[index]], directions[best]) < tooClose) maxima[kept++] = maxima[index];
      }
      left = kept;
    }
    return count;
  };
}
