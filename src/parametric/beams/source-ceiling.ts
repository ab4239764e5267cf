// Where an array hears its candidates nearly alike, as in the bass, a small error of the model is fitted by strong
// sources that cancel at the microphones. They do not cancel in the high orders.

import { add, atLeast, atMost, divide, sumRows, times } from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { rowEnergies } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { TINY } from "../settings.js";
import { edgesOf } from "../tiling.js";

/** How far the sources' powers may pass what the microphones heard. Less also trims sources that are exact. */
const HEADROOM = 1.25;
/** The deepest shadow that is allowed for. In a deeper one the limit would act first, which is less steady. */
const LEAST_EXPOSURE = 0.65;
/** The share of the past powers that each renewal keeps. More modulates less, and lets go later. */
const KEPT = 0.5;
/** The ratio of a tile's edges. */
const TILE_RATIO = 1.15;

/**
 * Takes the sources' powers [source × 1] and their steering vectors, and gives the share [1 × 1] of them that what was heard allows. What is so
 * taken from the sources stays in the residual, and is encoded linearly.
 */
export function createSourceCeiling(
  { tiling: { analysedBins: bins }, ambience, mostSources }: ParametricDesign,
  { modePowers, modeStrengths, misfit }: WhitenedCovariance,
  workspace: Workspace,
): (powers: Reals, steering: Matrices) => Reals {
  const sensitivity = workspace.loadReals(ambience.sensitivity);
  const average = createBinAverager(edgesOf(bins, TILE_RATIO), workspace);
  const [now, recent] = [0, 1].map(() => workspace.reals(bins, 2));
  const [heardNow, claimedNow, heard, claimed] = [now, recent].flatMap((pair) =>
    [0, 1].map((row) => pair.rowRange(row, 1)),
  );
  const share = workspace.reals(bins);
  const exposures = workspace.reals(bins, mostSources);
  const leastExposure = workspace.scalar();
  const follow = recorded(workspace, (powers: Reals, steering: Matrices) => {
    // A source in the array's shadow is rightly stronger than what was heard, as far as the model is trusted.
    rowEnergies(exposures, steering.transposed);
    divide(exposures, exposures, sensitivity);
    atLeast(exposures, exposures, leastExposure);
    atMost(exposures, exposures, 1);
    sumRows(claimedNow, powers.transposed, exposures.transposed);
    sumRows(heardNow, modePowers.transposed, modeStrengths.transposed);
    divide(heardNow, heardNow, sensitivity);
    add(now, now, TINY);
    average(now);
    times(recent, recent, KEPT);
    add(recent, recent, now);
    divide(share, heard, claimed);
    times(share, share, HEADROOM);
    atMost(share, share, 1);
  });
  return (powers, steering) => {
    leastExposure.value = Math.max(LEAST_EXPOSURE, misfit.departure);
    follow(powers, steering);
    return share;
  };
}
