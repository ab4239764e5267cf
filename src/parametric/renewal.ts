import { add, exceeds, times } from "../kernels/elementwise.js";
import { rowEnergies } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Tiling } from "./tiling.js";

/** An onset is where this share of the probes rise to this many times their recent energy. Less costs time. */
const ONSET = { share: 0.2, rise: 5 };
/** The share of that recent energy which each frame replaces. */
const UPTAKE = 0.4;

/**
 * Takes the newest spectra, and says whether directions are to be found again: at a steady pace, and at once on an
 * onset that the lookahead is too short to see coming. `index` is that of the frame being encoded.
 */
export function createRenewal(
  { probes, analysedBins, framesPerRenewal, renewsOnOnsets }: Tiling,
  workspace: Workspace,
): (index: number, spectra: Matrices) => boolean {
  const [energy, recent, risen] = [0, 1, 2].map(() => workspace.reals(analysedBins));
  const isOnset = (spectra: Matrices): boolean => {
    rowEnergies(energy, spectra.transposed);
    times(risen, recent, ONSET.rise);
    exceeds(risen, energy, risen);
    times(recent, recent, 1 - UPTAKE);
    times(energy, energy, UPTAKE);
    add(recent, recent, energy);
    let count = 0;
    for (let probe = 0; probe < probes.length; probe++) if (risen.get(probes[probe]) > 0) count++;
    return count > ONSET.share * probes.length;
  };
  let due = 0;
  return (index, spectra) => {
    const renewed = (renewsOnOnsets && isOnset(spectra) && index >= 0) || index >= due;
    if (renewed) due = index + framesPerRenewal;
    return renewed;
  };
}
