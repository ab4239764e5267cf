import { add, addScaled, divide, scale, times, writeRamp } from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import { multiply, rowEnergies } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { TINY } from "../settings.js";
import type { Tiling } from "../tiling.js";
import type { History } from "./history.js";

/** Frames this far apart do not overlap, so noise in them is unrelated. */
const LAG = 2;
/** How long the correlation is averaged. Longer tells noise from a note more surely, and notices a new note later. */
const MEMORY_SECONDS = 0.045;
/** The squared correlations that noise reaches by chance, and that a held note has. */
const CORRELATION = { noise: 0.2, note: 0.9 };

/**
 * Gives the function that takes in a frame. With `measure` it sets `steadiness` [1 × 1]: 1 where a bin holds a partial
 * that goes on as it was, and 0 where it holds noise or an onset.
 */
export function createSteadiness(
  { analysedBins: bins, hopSeconds, framesAhead }: Tiling,
  history: History,
  steadiness: Reals,
  workspace: Workspace,
): (measure: boolean) => void {
  const kept = Math.exp(-hopSeconds / MEMORY_SECONDS);
  // The average lags, so it runs about as far ahead.
  const lead = Math.min(framesAhead, Math.round(MEMORY_SECONDS / hopSeconds));
  const [product, correlation, normalised] = [0, 1, 2].map(() => workspace.matrices(bins, 1));
  const [energyNow, energy, inverse] = [0, 1, 2].map(() => workspace.reals(bins));
  const follow = recorded(workspace, (now: Matrices, earlier: Matrices, measure: boolean) => {
    multiply(product, earlier.adjoint, now);
    scale(correlation, correlation, kept);
    addScaled(correlation, product, 1);
    // The small additions keep silence from decaying into denormal numbers, which are slow.
    rowEnergies(energyNow, now.transposed);
    add(energyNow, energyNow, TINY);
    add(correlation.real, correlation.real, TINY * CORRELATION.noise);
    add(correlation.imaginary, correlation.imaginary, TINY * CORRELATION.noise);
    times(energy, energy, kept);
    add(energy, energy, energyNow);
    if (!measure) return;
    divide(inverse, 1, energy);
    scale(normalised, correlation, inverse);
    rowEnergies(steadiness, normalised);
    writeRamp(steadiness, CORRELATION.noise, CORRELATION.note);
  });
  return (measure) => follow(history.spectraAt(lead), history.spectraAt(lead - LAG), measure);
}
