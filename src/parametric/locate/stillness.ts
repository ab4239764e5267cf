// Whether the sources hold still, so that the search may rest. Steps that a room's chance causes cancel, and those of a
// moving source add up.
import { dot, RADIANS_PER_DEGREE } from "../../math/direction.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import { copyDirections, createDirections, type Directions } from "./directions.js";

/** A band's first candidate drifts if its recent steps add up to this angle: about 13° a second. */
const DRIFT = { degrees: 4, seconds: 0.3 };
/** A longer step leads to another source. */
const LONGEST_STEP_COSINE = Math.cos(20 * RADIANS_PER_DEGREE);
/** The share of the bands that must drift. Less takes a room's chance for movement more often. */
const MOVING_SHARE = 0.4;
/** The corrections are learnt in the searches. So rests begin only after this much sound without such a departure. */
const SETTLING = { seconds: 0.6, departure: 0.2 };

/** Takes the result of each search. */
export function createStillness(
  bands: number,
  mostSources: number,
  { misfit, sinceSearch }: WhitenedCovariance,
): (found: Directions) => boolean {
  const last = createDirections(bands, mostSources);
  const drifts = last.vectors.map(() => new Float64Array(3));
  const mostSquare = (DRIFT.degrees * RADIANS_PER_DEGREE) ** 2;
  const settled = new Float64Array(1);

  const addStep = (band: number, first: Float64Array): void => {
    let nearest = first;
    let closest = LONGEST_STEP_COSINE;
    for (let source = 0; source < last.counts[band]; source++) {
      const cosine = dot(first, last.vectors[band][source]);
      if (cosine <= closest) continue;
      nearest = last.vectors[band][source];
      closest = cosine;
    }
    for (let axis = 0; axis < 3; axis++) drifts[band][axis] += first[axis] - nearest[axis];
  };

  return (found) => {
    const { seconds } = sinceSearch;
    const kept = Math.exp(-seconds / DRIFT.seconds);
    let sounding = 0;
    let drifting = 0;
    for (let band = 0; band < bands; band++) {
      const drift = drifts[band];
      for (let axis = 0; axis < 3; axis++) drift[axis] *= kept;
      if (found.counts[band] === 0) continue;
      addStep(band, found.vectors[band][0]);
      sounding++;
      if (dot(drift, drift) > mostSquare) drifting++;
    }
    copyDirections(last, found);
    if (sounding === 0) return true;
    settled[0] = misfit.departure < SETTLING.departure ? settled[0] + seconds : 0;
    return settled[0] > SETTLING.seconds && drifting < MOVING_SHARE * sounding;
  };
}
