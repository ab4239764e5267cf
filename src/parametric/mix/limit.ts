import { add, atMost, divide, squareRoot, times } from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { rowEnergies } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { ParametricDesign } from "../design.js";
import { TINY } from "../settings.js";
import { edgesOf } from "../tiling.js";

/** How far a tile's energy may pass what the microphones heard. Less also trims sources in the array's shadow. */
const HEADROOM = 2;
/** How long energies are remembered. Shorter follows decays more closely, and modulates more. */
const MEMORY_SECONDS = 0.03;
/** The ratio of a tile's edges. */
const TILE_RATIO = 1.15;

/** Takes a frame, and sets the gain of both streams. */
export type Limit = (spectra: Matrices, signals: Matrices, ambience: Matrices) => void;

/** Keeps the two streams near the energy that the microphones heard. `gain` is [1 × 1] in the analysed bins. */
export function createLimit(design: ParametricDesign, gain: Reals, workspace: Workspace): Limit {
  const { analysedBins, hopSeconds } = design.tiling;
  const sensitivity = workspace.loadReals(design.ambience.sensitivity);
  const memory = Math.exp(-hopSeconds / MEMORY_SECONDS);
  const average = createBinAverager(edgesOf(analysedBins, TILE_RATIO), workspace);
  const now = workspace.reals(analysedBins, 2);
  const recent = workspace.reals(analysedBins, 2);
  const [heardNow, madeNow, heard, made] = [now, recent].flatMap((pair) => [0, 1].map((row) => pair.rowRange(row, 1)));
  const direct = workspace.reals(analysedBins);
  return recorded(workspace, (spectra: Matrices, signals: Matrices, ambience: Matrices) => {
    rowEnergies(heardNow, spectra.transposed);
    divide(heardNow, heardNow, sensitivity);
    times(heardNow, heardNow, HEADROOM);
    // In SN3D each order of a field carries the energy of its W channel.
    rowEnergies(madeNow, ambience.transposed);
    divide(madeNow, madeNow, design.order + 1);
    rowEnergies(direct, signals.transposed);
    add(madeNow, madeNow, direct);
    add(now, now, TINY);
    average(now);
    times(recent, recent, memory);
    add(recent, recent, now);
    divide(gain, heard, made);
    atMost(gain, gain, 1);
    squareRoot(gain, gain);
  });
}
