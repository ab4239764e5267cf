import { scale, squareRoot } from "../kernels/elementwise.js";
import { createBinPicker } from "../kernels/gather.js";
import { decompose } from "../kernels/hermitian.js";
import { multiply } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Covariance } from "./covariance.js";
import type { ParametricDesign } from "./design.js";
import { TINY } from "./settings.js";
import { sorte } from "./sorte.js";

/** Off-diagonal elements below this share of the largest are left. Smaller costs sweeps and finds no more. */
const EIGEN_TOLERANCE = 3e-4;

/** The signal subspace in each probed bin. */
export interface Subspaces {
  /** [probe]: the number of sources proposed. */
  readonly counts: Int32Array;
  /** [source × microphone]: conjugated eigenvectors, each as long as it is trusted; 0 past the count. */
  readonly basis: Matrices;
}

export interface Detector {
  readonly subspaces: Subspaces;
  detect(): void;
}

/** Decomposes the whitened covariance (McCormack et al. 2022, eq 14) and counts its sources. */
export function createDetector(design: ParametricDesign, covariance: Covariance, workspace: Workspace): Detector {
  const { method, microphoneCount, mostSources } = design;
  const { probes, taper } = design.tiling;
  const pick = createBinPicker(probes, workspace);
  const snapshots = workspace.matrices(probes.length, microphoneCount, taper.length);
  const weights = workspace.reals(probes.length, 1, taper.length);

  // X Xᴴ and Xᴴ X share their eigenvalues, so a large array decomposes the second, which is smaller.
  const overFrames = taper.length < microphoneCount;
  const factor = overFrames ? snapshots.adjoint : snapshots;
  const gram = workspace.matrices(probes.length, factor.rows, factor.rows);
  const eigenvectors = workspace.matricesLike(gram);
  const leading = eigenvectors.rowRange(0, mostSources);
  const eigenvalues = workspace.reals(probes.length, gram.rows);
  const lengths = workspace.reals(probes.length, mostSources);
  const values = new Float64Array(gram.rows);
  const counts = new Int32Array(probes.length);
  const basis = workspace.matrices(probes.length, mostSources, microphoneCount);
  const subspaces = { counts, basis };

  const weigh = (probe: number): void => {
    let rest = 0;
    for (let index = 0; index < values.length; index++) {
      values[index] = Math.max(eigenvalues.get(probe, index), 0);
      rest += values[index];
    }
    // With four microphones SORTE can only say 1, and a source too many costs the default method little.
    const proposed = method === "parametric" && microphoneCount === 4 ? 2 : sorte(values);
    const count = rest > TINY ? Math.min(proposed, mostSources) : 0;
    for (let source = 0; source < count; source++) rest -= values[source];
    const noise = method === "parametric" ? Math.max(rest, 0) / (values.length - count) : 0;
    for (let source = 0; source < mostSources; source++) {
      const value = values[source];
      const trust = source < count && value > noise + 1e-6 * values[0] ? 1 - noise / value : 0;
      lengths.set(Math.sqrt(overFrames ? trust / (value + TINY) : trust), probe, source);
    }
    counts[probe] = count;
  };

  const detect = (): void => {
    pick(snapshots, covariance.snapshots);
    pick(weights, covariance.weights);
    squareRoot(weights, weights);
    scale(snapshots, snapshots, weights);
    multiply(gram, factor, factor.adjoint);
    decompose(eigenvalues, eigenvectors, gram, EIGEN_TOLERANCE);
    for (let probe = 0; probe < probes.length; probe++) weigh(probe);
    if (overFrames) multiply(basis, leading, snapshots.adjoint);
    scale(basis, overFrames ? basis : leading, lengths);
  };
  return { subspaces, detect };
}
