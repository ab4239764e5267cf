import { atLeast, scale, squareRoot } from "../../kernels/elementwise.js";
import { createBinPicker } from "../../kernels/gather.js";
import { decompose } from "../../kernels/hermitian.js";
import { multiply, multiplyHermitian } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { TINY } from "../settings.js";
import type { createToneFollower, Listening } from "./tones.js";

/** Off-diagonal elements below this share of the largest are left. Smaller costs sweeps and finds no more. */
export const EIGEN_TOLERANCE = 3e-4;

/** What a method adds to the plain decomposition. */
export interface SubspaceRules {
  readonly createToneFollower?: typeof createToneFollower;
  /**
   * With this, an eigenvector is trusted as far as it stands above the noise, which counts this share of the first
   * eigenvalue besides. Without it, all that are counted are trusted alike.
   */
  readonly smear?: number;
}

/** The signal subspace in each probed bin. */
export interface Subspaces extends Listening {
  /** [probe]: the number of sources proposed. */
  readonly counts: Int32Array;
  /** [source × microphone]: conjugated eigenvectors, each as long as it is trusted; 0 past the count. */
  readonly basis: Matrices;
  /** [microphone × 1]: how the present noise weights the power of each whitened mode. `basis` includes them. */
  readonly modeWeights: Reals;
}

export interface Decomposition {
  /** [eigenvalue × 1] in each probe, descending. */
  readonly eigenvalues: Reals;
  /** Decomposes the covariance of the frame with this index, unless that is done. */
  update(index: number): void;
  /** Keeps the leading eigenvectors as `subspaces`, as many in each probe as `counts` says. */
  keep(counts: ArrayLike<number>): void;
  readonly subspaces: Subspaces;
}

/** The eigenvectors of the whitened covariance in the probed bins (McCormack et al. 2022, eq 14). */
export function createDecomposition(
  design: ParametricDesign,
  rules: SubspaceRules,
  covariance: WhitenedCovariance,
  workspace: Workspace,
): Decomposition {
  const { microphoneCount, mostSources } = design;
  const { probes } = design.tiling;
  const frames = covariance.snapshots.columns;
  const pick = createBinPicker(probes, workspace);
  const snapshots = workspace.matrices(probes.length, microphoneCount, frames);
  const listening = {
    bins: Int32Array.from(probes),
    tunings: Float64Array.from(probes),
    emphasis: new Float64Array(probes.length).fill(1),
  };
  const followTones = rules.createToneFollower?.(design.tiling, covariance, listening, workspace);
  const listen = createBinPicker(listening.bins, workspace);
  const heard = workspace.matricesLike(snapshots);
  const whitening = workspace.matrices(probes.length, microphoneCount, microphoneCount);
  pick(whitening, covariance.whitening);
  const rootWeights = workspace.constants(1, frames);

  // X Xᴴ and Xᴴ X share their eigenvalues, so a large array decomposes the second, which is smaller.
  const overFrames = frames < microphoneCount;
  const factor = overFrames ? snapshots.adjoint : snapshots;
  const gram = workspace.matrices(probes.length, factor.rows, factor.rows);
  const eigenvectors = workspace.matricesLike(gram);
  const leading = eigenvectors.rowRange(0, mostSources);
  const eigenvalues = workspace.reals(probes.length, gram.rows);
  const lengths = workspace.reals(probes.length, mostSources);
  const basis = workspace.matrices(probes.length, mostSources, microphoneCount);
  const [modeWeights, modeGains] = [0, 1].map(() => workspace.reals(probes.length, microphoneCount));
  const subspaces = { ...listening, counts: new Int32Array(probes.length), basis, modeWeights };
  let decomposed = -1;

  const update = (index: number): void => {
    if (index === decomposed) return;
    decomposed = index;
    followTones?.();
    // A probe that has moved keeps its own whitening, which the scan grid shares.
    listen(heard, covariance.unwhitened);
    multiply(snapshots, whitening, heard);
    squareRoot(rootWeights, covariance.weights);
    scale(snapshots, snapshots, rootWeights);
    listen(modeWeights, covariance.searchWeights);
    squareRoot(modeGains, modeWeights);
    scale(snapshots, snapshots, modeGains);
    multiplyHermitian(gram, factor, factor.adjoint);
    decompose(eigenvalues, eigenvectors, gram, EIGEN_TOLERANCE);
    atLeast(eigenvalues, eigenvalues, 0);
  };

  const weigh = (probe: number): void => {
    const count = subspaces.counts[probe];
    const first = eigenvalues.get(probe, 0);
    let rest = 0;
    for (let index = 0; index < gram.rows; index++) rest += eigenvalues.get(probe, index);
    for (let source = 0; source < count; source++) rest -= eigenvalues.get(probe, source);
    const noise = rules.smear === undefined ? 0 : Math.max(rest, 0) / (gram.rows - count) + rules.smear * first;
    for (let source = 0; source < mostSources; source++) {
      const value = eigenvalues.get(probe, source);
      const trust = source < count && value > noise + 1e-6 * first ? 1 - noise / value : 0;
      lengths.set(Math.sqrt(overFrames ? trust / (value + TINY) : trust), probe, source);
    }
  };

  const keep = (counts: ArrayLike<number>): void => {
    subspaces.counts.set(counts);
    for (let probe = 0; probe < probes.length; probe++) weigh(probe);
    if (overFrames) multiply(basis, leading, snapshots.adjoint);
    scale(basis, overFrames ? basis : leading, lengths);
    scale(basis, basis, modeGains.transposed);
  };
  return { eigenvalues, update, keep, subspaces };
}
