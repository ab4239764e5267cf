import { scale } from "../../kernels/elementwise.js";
import { addHermitianProduct, addRealProduct } from "../../kernels/product.js";
import type { Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { channelCountOf, createHarmonicsWriter } from "../../math/harmonics.js";
import type { Steering } from "./steering.js";

/** Directions summed at once. More make fewer passes over the sums; an odd number spreads over the cache's sets. */
const BATCH = 41;

/** How an array hears a diffuse field of unit power. */
export interface DiffuseField {
  /** [microphone × microphone]: D = A W Aᴴ, with weights W that sum to 1. */
  readonly coherence: Matrices;
  /** [N3D channel × microphone]: Y W Aᴴ, the covariance of the ideal Ambisonics with the microphones. */
  readonly crossCovariance: Matrices;
}

/** The field arrives from `directions`, with equal power from each (McCormack et al. 2022, eq 2). */
export function diffuseFieldOf(
  steering: Steering,
  directions: readonly Vector[],
  order: number,
  workspace: Workspace,
): DiffuseField {
  const { bins, microphoneCount } = steering;
  const coherence = workspace.matrices(bins, microphoneCount, microphoneCount);
  const crossCovariance = workspace.matrices(bins, channelCountOf(order), microphoneCount);
  const responses = workspace.matrices(bins, microphoneCount, BATCH);
  const ideal = workspace.constants(crossCovariance.rows, BATCH);
  const harmonics = new Float64Array(ideal.rows);
  const writeHarmonics = createHarmonicsWriter(order);

  for (let first = 0; first < directions.length; first += BATCH) {
    const batch = directions.slice(first, first + BATCH);
    for (let index = 0; index < batch.length; index++) {
      writeHarmonics(harmonics, batch[index]);
      ideal.transposed.setSharedRow(index, harmonics);
      steering.write(responses, index, batch[index]);
    }
    const used = responses.columnRange(0, batch.length);
    addHermitianProduct(coherence, used, used.adjoint);
    addRealProduct(crossCovariance, ideal.columnRange(0, batch.length), used.transposed);
  }
  scale(coherence, coherence, 1 / directions.length);
  scale(crossCovariance, crossCovariance.adjoint.transposed, 1 / directions.length);
  return { coherence, crossCovariance };
}
