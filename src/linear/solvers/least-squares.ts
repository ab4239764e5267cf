import { diffuseFieldOf } from "../../array/response/diffuse-field.js";
import type { ResponseTable } from "../../array/response/response-table.js";
import { createSteering } from "../../array/response/steering.js";
import { add, subtract, sumRows, times } from "../../kernels/elementwise.js";
import { invert } from "../../kernels/hermitian.js";
import { innerProducts, multiply, rowEnergies } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import { floatsOf, Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { channelCountOf } from "../../math/harmonics.js";

/** Matrix elements solved at once, over all bins. More need more memory; fewer repeat the work per direction. */
const ELEMENTS_AT_ONCE = 2 ** 19;

export interface LeastSquaresProblem {
  readonly table: ResponseTable;
  /** Where sound may come from, with equal weight. */
  readonly directions: readonly Vector[];
  readonly order: number;
  /** λ: the power of each sensor's noise over that of the sound field. */
  readonly regularisation: number;
}

export interface LeastSquaresFit {
  /** [N3D channel × microphone]: E. */
  readonly encoder: Matrices;
  /** [channel × 1]: diag(E D Eᴴ), the share of each channel's energy that E delivers in a diffuse field. */
  readonly delivered: Reals;
  /** [channel × 1]: diag(E Eᴴ), the power gain for sensor noise. It is at most 1 / 4λ. */
  readonly noiseGain: Reals;
  /** [1 × 1]: the mean of diag(D), what one microphone hears of a unit diffuse field. */
  readonly sensitivity: Reals;
}

/** E = Y W Aᴴ (D + λI)⁻¹ in every bin of the table (McCormack et al. 2022, eq 2). */
export function fitLeastSquares(problem: LeastSquaresProblem, workspace: Workspace): LeastSquaresFit {
  const { bins, microphoneCount } = problem.table;
  const channels = channelCountOf(problem.order);
  const encoder = workspace.matrices(bins, channels, microphoneCount);
  const delivered = workspace.reals(bins, channels);
  const noiseGain = workspace.reals(bins, channels);
  const sensitivity = workspace.reals(bins);
  for (const picked of binGroupsOf(problem)) {
    const [first] = picked;
    const part = fitBins(problem, picked);
    workspace.heap.floats.set(floatsOf(part.encoder), encoder.indexOf(first));
    workspace.heap.floats.set(floatsOf(part.delivered), delivered.indexOf(first));
    workspace.heap.floats.set(floatsOf(part.noiseGain), noiseGain.indexOf(first));
    workspace.heap.floats.set(floatsOf(part.sensitivity), sensitivity.indexOf(first));
  }
  return { encoder, delivered, noiseGain, sensitivity };
}

/** The table's bins, in runs short enough to be solved at once. Each starts at a multiple of four. */
export function binGroupsOf({ table: { bins, microphoneCount }, order }: LeastSquaresProblem): number[][] {
  const step = 4 * Math.ceil(ELEMENTS_AT_ONCE / (4 * microphoneCount * (microphoneCount + channelCountOf(order))));
  return Array.from({ length: Math.ceil(bins / step) }, (_, group) =>
    Array.from({ length: Math.min(step, bins - group * step) }, (_, bin) => group * step + bin),
  );
}

/** In a workspace of its own, which goes when the result has been read. */
function fitBins({ table, directions, order, regularisation }: LeastSquaresProblem, picked: number[]): LeastSquaresFit {
  const workspace = new Workspace();
  const steering = createSteering(table, workspace, picked);
  const { coherence, crossCovariance } = diffuseFieldOf(steering, directions, order, workspace);
  const encoder = workspace.matricesLike(crossCovariance);
  const sensitivity = workspace.reals(encoder.bins);
  sumRows(sensitivity, coherence.diagonal.real.transposed);
  times(sensitivity, sensitivity, 1 / table.microphoneCount);
  add(coherence.diagonal.real, coherence.diagonal.real, regularisation);
  invert(coherence);
  multiply(encoder, crossCovariance, coherence);

  // E (D + λI) = Y W Aᴴ, so E D Eᴴ = Y W Aᴴ Eᴴ − λ E Eᴴ.
  const [delivered, noiseGain, noise] = [0, 1, 2].map(() => workspace.reals(encoder.bins, encoder.rows));
  rowEnergies(noiseGain, encoder);
  times(noise, noiseGain, regularisation);
  innerProducts(delivered, crossCovariance, encoder);
  subtract(delivered, delivered, noise);
  return { encoder, delivered, noiseGain, sensitivity };
}
