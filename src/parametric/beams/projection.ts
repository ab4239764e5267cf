import { add, atLeast, scale, subtract, sumRows, times } from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import { multiply, multiplyHermitian } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { TINY } from "../settings.js";

/**
 * The whitened covariance C as the candidates' whitened steering vectors B see it: all that a fit needs. Each mode
 * counts by its weight.
 */
export interface Projection {
  /** [source × source]: G = Bᴴ B. */
  readonly gram: Matrices;
  /** [source × source]: Bᴴ D B, with D whitened. */
  readonly diffuseGram: Matrices;
  /** [source × source]: R = Bᴴ C B. */
  readonly covariance: Matrices;
  /** [source × frame]: Bᴴ X, once the frame has been projected. */
  readonly projected: Matrices;
  /** [source × frame]: Bᴴ X diag(w). */
  readonly weighted: Matrices;
  /** [1 × 1]: tr C. */
  readonly energy: Reals;
  /** [1 × 1]: tr D, with D whitened: how many independent signals the array draws from a diffuse field. */
  readonly diffuseRank: Reals;
  /** As the covariance has it. */
  readonly uncertainty: Reals;
  /** Takes new candidates B [mode × source]. */
  aim(steering: Matrices): void;
  /** Brings all of the above up to date. */
  measure(): void;
  /** Bᴴ x [source × 1] of the frame that is served. To be called in every frame. */
  project(): Matrices;
}

export function createProjection(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  workspace: Workspace,
): Projection {
  const { snapshots, weights, modePowers, modeWeights, diffuseShares, ring, uncertainty } = whitened;
  const { bins, rows: microphones, columns: frames } = snapshots;
  const { mostSources } = design;
  const [vectors, diffuseVectors] = [0, 1].map(() => workspace.matrices(bins, microphones, mostSources));
  const [projected, weighted] = [0, 1].map(() => workspace.series(bins, mostSources, frames));
  const [gram, diffuseGram, covariance] = [0, 1, 2].map(() => workspace.matrices(bins, mostSources, mostSources));
  const [energy, diffuseRank] = [0, 1].map(() => workspace.reals(bins));
  const [noiseShares, ambientShares] = [0, 1].map(() => workspace.reals(bins, microphones));
  let isCurrent = false;
  const projectColumn = recorded(workspace, (column: number) =>
    multiply(projected.column(column), vectors.adjoint, snapshots.column(column)),
  );
  /** Each snapshot is projected once, as it arrives, and again only for new candidates. */
  const catchUp = (): void => {
    for (let age = 0; age < ring.arrived && !isCurrent; age++) projectColumn((ring.newest - age + frames) % frames);
    isCurrent = true;
  };
  const project = recorded(workspace, (steering: Matrices) => {
    // What a mode's weight takes off is noise, which counts as ambience here.
    subtract(noiseShares, 1, modeWeights);
    times(ambientShares, diffuseShares, modeWeights);
    add(ambientShares, ambientShares, noiseShares);
    sumRows(diffuseRank, ambientShares.transposed);
    atLeast(diffuseRank, diffuseRank, 1e-3);
    scale(vectors, steering, modeWeights);
    multiplyHermitian(gram, vectors.adjoint, steering);
    scale(diffuseVectors, vectors, ambientShares);
    multiplyHermitian(diffuseGram, steering.adjoint, diffuseVectors);
    multiply(projected, vectors.adjoint, snapshots);
  });
  const sumUp = recorded(workspace, () => {
    scale(weighted, projected, weights);
    multiplyHermitian(covariance, weighted, projected.adjoint);
    sumRows(energy, modePowers.transposed, modeWeights.transposed);
    add(energy, energy, TINY);
  });
  return {
    gram,
    projected,
    weighted,
    diffuseGram,
    covariance,
    energy,
    diffuseRank,
    uncertainty,
    aim(steering) {
      project(steering);
      isCurrent = true;
    },
    measure() {
      catchUp();
      sumUp();
    },
    project() {
      catchUp();
      isCurrent = false;
      return projected.column(ring.served);
    },
  };
}
