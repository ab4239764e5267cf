// Whether a sound has come that the candidates do not explain. Until one does, a still scene needs no search.
import { add, atLeast, exceeds, subtract, sumRows, times } from "../../kernels/elementwise.js";
import { createBinPicker, sumOfBins } from "../../kernels/gather.js";
import { invert } from "../../kernels/hermitian.js";
import { recorded } from "../../kernels/memory/recording.js";
import { innerProducts, multiply } from "../../kernels/product.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { Projection } from "./projection.js";

/**
 * A probe is surprised where what is unexplained has risen by this factor, and is more than this share of its energy.
 * More of either saves searches, and finds a soft source later.
 */
const RISE = { factor: 1.6, leastShare: 0.001 };
/** The share of the probes that ends a rest. A voice that joins another shows only where it is the louder. */
const PROBE_SHARE = 0.1;
/** Keeps candidates that the array hears alike from explaining everything between them. */
const LOADING = 3e-4;

export interface Surprise {
  /** Takes what new candidates leave as usual. */
  expect(): void;
  isSurprised(): boolean;
}

/** With the candidates B, what is unexplained of a snapshot x is |x|² − xᴴ B (Bᴴ B)⁻¹ Bᴴ x. */
export function createSurprise(
  probes: readonly number[],
  { snapshotPowers, modeWeights, weights }: WhitenedCovariance,
  { gram, projected }: Projection,
  workspace: Workspace,
): Surprise {
  const { length: bins } = probes;
  const pick = createBinPicker(probes, workspace);
  const inverse = workspace.matrices(bins, gram.rows, gram.rows);
  const [beams, signals] = [0, 1].map(() => workspace.matrices(bins, gram.rows, projected.columns));
  const powers = workspace.reals(bins, modeWeights.rows, projected.columns);
  const trusts = workspace.reals(bins, modeWeights.rows);
  const [energies, explained] = [0, 1].map(() => workspace.reals(bins, projected.columns));
  const [energy, left, most, threshold, surprised] = [0, 1, 2, 3, 4].map(() => workspace.reals(bins));

  const measure = recorded(workspace, (isNew: boolean) => {
    if (isNew) {
      const { real: norms } = inverse.diagonal;
      pick(inverse, gram);
      pick(trusts, modeWeights);
      times(norms, norms, 1 + LOADING);
      add(norms, norms, 1e-6);
      invert(inverse);
    }
    pick(beams, projected);
    pick(powers, snapshotPowers);
    multiply(signals, inverse, beams);
    innerProducts(explained, signals.transposed, beams.transposed);
    sumRows(energies, powers.transposed, trusts.transposed);
    sumRows(energy, energies.transposed, weights);
    sumRows(left, explained.transposed, weights);
    subtract(left, energy, left);
    if (isNew) times(most, left, RISE.factor);
    times(threshold, energy, RISE.leastShare);
    atLeast(threshold, threshold, most);
    exceeds(surprised, left, threshold);
  });
  return {
    expect: () => measure(true),
    isSurprised() {
      measure(false);
      return sumOfBins(surprised) > PROBE_SHARE * bins;
    },
  };
}
