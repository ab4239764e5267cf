import { add, atLeast, atMost, attenuate, divide, squareRoot, times } from "../kernels/elementwise.js";
import { recorded } from "../kernels/memory/recording.js";
import { rowEnergies } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { TINY } from "../parametric/settings.js";
import type { NeuralDesign } from "./design.js";

/** What each frame keeps of the energies. */
const KEPT = 0.94;
const GAIN = { least: 0.5, most: 2 };

/** Scales `encoded` in each bin, so that W has the energy that the microphones have had of late (Qiao et al., III-B). */
export function createNormalisation(
  { tables }: NeuralDesign,
  encoded: Matrices,
  workspace: Workspace,
): (spectra: Matrices) => void {
  const sensitivity = workspace.loadReals(tables.sensitivity);
  const omni = encoded.rowRange(0, 1);
  const [now, recent] = [0, 1].map(() => workspace.reals(encoded.bins, 2));
  const [heardNow, madeNow, heard, made] = [now, recent].flatMap((pair) => [0, 1].map((row) => pair.rowRange(row, 1)));
  const gain = workspace.reals(encoded.bins);
  return recorded(workspace, (spectra: Matrices) => {
    rowEnergies(heardNow, spectra.transposed);
    divide(heardNow, heardNow, sensitivity);
    rowEnergies(madeNow, omni);
    add(now, now, TINY);
    times(recent, recent, KEPT);
    add(recent, recent, now);
    divide(gain, heard, made);
    squareRoot(gain, gain);
    atLeast(gain, gain, GAIN.least);
    atMost(gain, gain, GAIN.most);
    attenuate(encoded, gain);
  });
}
