// Notices the onsets in the probed bins.
import { add, exceeds, times } from "../../kernels/elementwise.js";
import { createBinPicker, sumOfBins } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { rowEnergies } from "../../kernels/product.js";
import type { Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";

/** An onset is where this share of the probes rise to this many times their recent energy. Less costs time. */
const ONSET = { share: 0.2, rise: 5 };
/** The share of that recent energy which each frame replaces. */
const UPTAKE = 0.4;

/** Takes each frame's spectra [microphone × 1]. */
export function createOnsetDetector(
  probes: readonly number[],
  microphones: number,
  workspace: Workspace,
): (spectra: Matrices) => boolean {
  const pick = createBinPicker(probes, workspace);
  const heard = workspace.matrices(probes.length, microphones);
  const [energy, recent, risen] = [0, 1, 2].map(() => workspace.reals(probes.length));
  const follow = recorded(workspace, (spectra: Matrices) => {
    pick(heard, spectra);
    rowEnergies(energy, heard.transposed);
    times(risen, recent, ONSET.rise);
    exceeds(risen, energy, risen);
    times(recent, recent, 1 - UPTAKE);
    times(energy, energy, UPTAKE);
    add(recent, recent, energy);
  });
  return (spectra) => {
    follow(spectra);
    return sumOfBins(risen) > ONSET.share * probes.length;
  };
}
