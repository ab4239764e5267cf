import { atLeast, copy, scale, squareRoot } from "../../kernels/elementwise.js";
import { decompose } from "../../kernels/hermitian.js";
import type { Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Tiling } from "../tiling.js";
import { type Covariance, uncertaintyOf } from "./covariance.js";

/**
 * Turns a covariance matrix from any estimator into snapshots: its eigenvectors, each scaled by the root of its
 * eigenvalue. The frame that is served follows them, with no weight. The estimate is taken to be as steady as one under
 * the tiling's taper. Takes that frame's spectra, and new matrices or none to keep the last.
 */
export function createFactoredCovariance(
  { analysedBins, taper }: Tiling,
  microphones: number,
  workspace: Workspace,
): (spectra: Matrices, matrices: Matrices | undefined) => Covariance {
  const snapshots = workspace.matrices(analysedBins, microphones, microphones + 1);
  const factors = snapshots.columnRange(0, microphones);
  const basis = workspace.matricesLike(factors);
  const [eigenvalues, lengths] = [0, 1].map(() => workspace.reals(analysedBins, microphones));
  const covariance = {
    snapshots,
    weights: workspace.constants(1, microphones + 1, (_row, column) => (column < microphones ? 1 : 0)),
    uncertainty: workspace.scalar(uncertaintyOf(taper)),
    ring: { newest: microphones, arrived: 0, served: microphones },
  };
  return (spectra, matrices) => {
    copy(snapshots.column(microphones), spectra);
    covariance.ring.arrived = matrices ? snapshots.columns : 1;
    if (matrices) {
      decompose(eigenvalues, basis, matrices);
      atLeast(eigenvalues, eigenvalues, 0);
      squareRoot(lengths, eigenvalues);
      scale(factors, basis.adjoint, lengths.transposed);
    }
    return covariance;
  };
}
