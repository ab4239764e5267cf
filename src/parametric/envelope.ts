import { add, divide, inverseRoot, scale, times } from "../kernels/elementwise.js";
import { createBinAverager } from "../kernels/gather.js";
import { rowEnergies } from "../kernels/product.js";
import type { Matrices, Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { TINY } from "./settings.js";
import { edgesOf, type Tiling } from "./tiling.js";

/** The ratio of the edges of a band that has one envelope. Wider flutters less, and follows the spectrum less. */
const BAND_RATIO = 1.15;
/** How long the envelope remembers. Longer flutters less, and lets more of a clap ring on. */
const MEMORY_SECONDS = 0.008;

/**
 * Divides spectra by their envelope, in place, and gives that envelope [1 × 1]. What is delayed in between and then
 * multiplied by it has the level of the present, so that a transient is not heard a second time.
 */
export function createFlattener(
  { analysedBins, hopSeconds }: Tiling,
  workspace: Workspace,
): (spectra: Matrices) => Reals {
  const average = createBinAverager(edgesOf(analysedBins, BAND_RATIO), workspace);
  const memory = Math.exp(-hopSeconds / MEMORY_SECONDS);
  const [energy, recent, envelope] = [0, 1, 2].map(() => workspace.reals(analysedBins));
  return (spectra) => {
    rowEnergies(energy, spectra.transposed);
    average(energy);
    add(energy, energy, TINY);
    times(recent, recent, memory);
    add(recent, recent, energy);
    inverseRoot(energy, recent, TINY);
    scale(spectra, spectra, energy);
    divide(envelope, 1, energy);
    return envelope;
  };
}
