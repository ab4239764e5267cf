// The plane waves into which the residual is split before it is decorrelated (McCormack et al. 2022, eqs 25-27).
import type { Steering } from "../array/steering.js";
import { inverseRoot, scale, sumRows, times } from "../kernels/elementwise.js";
import { innerProducts, multiply, multiplyReal } from "../kernels/product.js";
import { LANES, type Matrices, type Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Vector } from "../math/direction.js";
import { fibonacciGrid } from "../math/grid.js";
import { channelCountOf, harmonicsOf } from "../math/harmonics.js";
import { randomIcosahedron } from "../math/icosahedron.js";
import type { Random } from "../math/random.js";
import { matrixFunction } from "./matrix-function.js";
import { TINY } from "./settings.js";
import { loadOf } from "./whitening.js";

/** Singular values below the root of this share of their sum are lost in single precision, and are not raised. */
const SINGULAR_FLOOR = 1e-5;

/**
 * Each layer adds twelve waves below its frequency. They point elsewhere in each vector of bins, so high up, where
 * the ear joins many bins, few are enough. More are smoother, and cost time.
 */
const LAYER_TOPS_HZ = [Infinity, 5000, 1600];

/** Plane waves in the lowest bins, or in all. */
export interface WaveLayer {
  /** [wave × microphone] */
  readonly beams: Matrices;
  /** [N3D channel × wave] */
  readonly harmonics: Reals;
}

export interface WaveContext {
  readonly steering: Steering;
  /** D, in the analysed bins. */
  readonly coherence: Matrices;
  readonly order: number;
  readonly workspace: Workspace;
}

/** The paper's waves: 60 at fifth order, the same in all bins. A diffuse field comes out at 0 dB. */
export function publishedWaves(context: WaveContext, decorrelated: boolean): WaveLayer[] {
  const { coherence, order, workspace } = context;
  const { bins, rows: microphones } = coherence;
  const directions = fibonacciGrid(Math.max(60, microphones, Math.ceil((60 / 36) * channelCountOf(order))));
  const { responses, harmonics } = aimWaves(context, bins, () => directions);
  const gram = workspace.matricesLike(coherence);
  multiply(gram, responses, responses.adjoint);
  // U Vᴴ of Aᴴ = U Σ Vᴴ is Aᴴ (A Aᴴ)^−½.
  const beams = workspace.matricesLike(responses.adjoint);
  multiply(beams, responses.adjoint, inverseRootOf(gram, workspace));

  const power = workspace.reals(bins);
  if (decorrelated) sumRows(power, coherence.diagonal.real.transposed);
  else {
    // Without decorrelation the waves add up in phase.
    const sum = workspace.matrices(bins, 1, microphones);
    multiplyReal(sum, harmonics.rowRange(0, 1), beams);
    diffusePowers(power, sum, context);
  }
  inverseRoot(power, power, TINY);
  scale(beams, beams, power);
  return [{ beams, harmonics }];
}

/** The default method's waves. Each carries an equal share of a diffuse field. */
export function layeredWaves(context: WaveContext, binHz: number, random: Random): WaveLayer[] {
  const { coherence, workspace } = context;
  const tops = LAYER_TOPS_HZ.map((hertz) => Math.min(coherence.bins, LANES * Math.ceil(hertz / binHz / LANES)));
  const layerCounts = workspace.reals(coherence.bins).assign((bin) => tops.filter((top) => bin < top).length);
  const flatten = inverseRootOf(coherence, workspace);
  return tops.map((bins) => {
    const { responses, harmonics } = aimWaves(context, bins, () => randomIcosahedron(random));
    const beams = workspace.matricesLike(responses.adjoint);
    const powers = workspace.reals(bins, beams.rows);
    multiply(beams, responses.adjoint, flatten);
    diffusePowers(powers, beams, context);
    times(powers, powers, layerCounts);
    times(powers, powers, beams.rows);
    inverseRoot(powers, powers, TINY);
    scale(beams, beams, powers);
    return { beams, harmonics };
  });
}

/** `nextDirections` is asked once for each vector of bins. */
function aimWaves(
  { steering, order, workspace }: WaveContext,
  bins: number,
  nextDirections: () => Vector[],
): { responses: Matrices; harmonics: Reals } {
  const groups = Array.from({ length: Math.ceil(bins / LANES) }, nextDirections);
  const responses = workspace.matrices(bins, steering.microphoneCount, groups[0].length);
  for (const [group, directions] of groups.entries()) {
    for (const [wave, direction] of directions.entries()) {
      steering.write(responses, wave, direction, group * LANES, Math.min(bins, (group + 1) * LANES));
    }
  }
  const tables = groups.map((directions) => harmonicsOf(order, directions));
  const harmonics = workspace.reals(bins, channelCountOf(order), responses.columns);
  return {
    responses,
    harmonics: harmonics.assign((bin, channel, wave) => tables[Math.floor(bin / LANES)][wave][channel]),
  };
}

function inverseRootOf(gram: Matrices, workspace: Workspace): Matrices {
  const floor = loadOf(gram, SINGULAR_FLOOR * gram.rows, workspace);
  return matrixFunction(gram, (values) => inverseRoot(values, values, floor), workspace);
}

/** out = diag(B D Bᴴ) */
function diffusePowers(out: Reals, beams: Matrices, { coherence, workspace }: WaveContext): void {
  const half = workspace.matricesLike(beams);
  multiply(half, beams, coherence);
  innerProducts(out, half, beams);
}
