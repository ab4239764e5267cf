// The plane waves into which the residual is split before it is decorrelated (McCormack et al. 2022, eqs 25-27).
import type { Steering } from "../../array/response/steering.js";
import { atLeast, inverseRoot, scale, sumRows } from "../../kernels/elementwise.js";
import { innerProducts, multiply, multiplyHermitian, multiplyReal } from "../../kernels/product.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { fibonacciGrid } from "../../math/grid.js";
import { channelCountOf } from "../../math/harmonics.js";
import { createRandom, type Random } from "../../math/random.js";
import { scatterDelays, scramblePhases, tabulateDelays } from "../../signal/decorrelator.js";
import { TINY } from "../settings.js";
import { matrixFunction, productOf } from "./matrix-function.js";

/** Singular values below the root of this share of their sum are lost in single precision, and are not raised. */
const SINGULAR_FLOOR = 1e-5;

/** Where the waves of a layer point. */
export interface WaveDirections {
  /** [set][wave] */
  readonly sets: readonly (readonly Vector[])[];
  /** [vector of bins]: the set that it uses. */
  readonly choices: readonly number[];
  /** Whether each direction stands for its opposite too, as in `WaveTables`. */
  readonly paired: boolean;
  /** [vector of bins][signal of the first half]: frames. The second half has the same. */
  readonly delays: readonly number[];
}

/** Plane waves in the lowest bins, or in all. */
export interface WaveLayer extends WaveDirections {
  /** [signal × microphone] */
  readonly beams: Matrices;
  /** [mode × signal]: F Y, where (I − E D Eᴴ)^½ = I − V F. Absent where the waves carry all the ambience. */
  readonly overlap?: Matrices;
}

export interface WaveContext {
  readonly order: number;
  readonly decorrelation: boolean;
  /** From this bin on, each vector of bins has one field. */
  readonly firstSharedBin: number;
  readonly binHz: number;
  readonly hopSeconds: number;
  readonly steering: Steering;
  /** D, in the analysed bins. */
  readonly coherence: Matrices;
  /** [N3D channel × microphone]: Y W Aᴴ. */
  readonly crossCovariance: Matrices;
  /** T. */
  readonly whitening: Matrices;
  /** [mode × 1], as in `WhiteningDesign`. */
  readonly modeStrengths: Reals;
  readonly diffuseShares: Reals;
  readonly random: Random;
  readonly workspace: Workspace;
}

/** The paper's waves: 60 at fifth order, the same in all bins. A diffuse field comes out at 0 dB. */
export function publishedWaves(context: WaveContext): WaveLayer[] {
  const { order, decorrelation, steering, coherence, random, workspace } = context;
  const { bins, rows: microphones } = coherence;
  const directions = fibonacciGrid(2 * Math.ceil(Math.max(60, microphones, (60 / 36) * channelCountOf(order)) / 2));
  const responses = workspace.matrices(bins, microphones, directions.length);
  for (const [wave, direction] of directions.entries()) steering.write(responses, wave, direction);
  const gram = workspace.matricesLike(coherence);
  multiplyHermitian(gram, responses, responses.adjoint);
  // U Vᴴ of Aᴴ = U Σ Vᴴ is Aᴴ (A Aᴴ)^−½.
  const inverseRootOfGram = matrixFunction(gram, (values) => invertRoots(values, workspace), workspace);
  const beams = productOf(responses.adjoint, inverseRootOfGram, workspace);

  const power = workspace.reals(bins);
  if (decorrelation) {
    sumRows(power, coherence.diagonal.real.transposed);
    scramblePhases(beams, random, workspace);
  } else {
    // Without decorrelation the waves add up in phase.
    const sum = workspace.matrices(bins, 1, microphones);
    multiplyReal(
      sum,
      workspace.constants(1, directions.length, () => 1),
      beams,
    );
    diffusePowers(power, sum, context);
  }
  inverseRoot(power, power, TINY);
  scale(beams, beams, power);
  const delayOf = decorrelation ? scatterDelays(bins, context, createRandom(2)) : () => 0;
  const delays = tabulateDelays(bins, directions.length / 2, delayOf);
  return [{ beams, sets: [directions], choices: new Array(Math.ceil(bins / LANES)).fill(0), paired: false, delays }];
}

/** In place, for eigenvalues. */
export function invertRoots(values: Reals, workspace: Workspace): void {
  const floor = workspace.reals(values.bins);
  sumRows(floor, values.transposed, SINGULAR_FLOOR);
  atLeast(floor, floor, TINY);
  inverseRoot(values, values, floor);
}

/** out = diag(B D Bᴴ) */
export function diffusePowers(out: Reals, beams: Matrices, { coherence, workspace }: WaveContext): void {
  const half = workspace.matricesLike(beams);
  multiply(half, beams, coherence);
  innerProducts(out, half, beams);
}
