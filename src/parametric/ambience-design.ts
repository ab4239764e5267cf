import type { DiffuseField } from "../array/diffuse-field.js";
import type { Steering } from "../array/steering.js";
import { add, atLeast, copy, divide, scale, squareRoot, subtract, sumRows, times } from "../kernels/elementwise.js";
import { invert } from "../kernels/hermitian.js";
import { multiply, multiplyReal } from "../kernels/product.js";
import type { Matrices, Reals } from "../kernels/view.js";
import { type StoredMatrices, store, type Workspace } from "../kernels/workspace.js";
import { n3dToSn3d } from "../math/harmonics.js";
import { createRandom } from "../math/random.js";
import { scramblePhases } from "../signal/decorrelator.js";
import type { ParametricRequest } from "./design.js";
import { matrixFunction } from "./matrix-function.js";
import { layeredWaves, publishedWaves, type WaveLayer } from "./plane-waves.js";
import { METHOD_SETTINGS, TINY } from "./settings.js";
import type { Tiling } from "./tiling.js";
import { loadOf, type WhiteningDesign } from "./whitening.js";

export interface StoredWaveLayer {
  /** [wave × microphone]: splits the residual into plane waves. */
  readonly beams: StoredMatrices;
  /** [SN3D channel × wave], real. */
  readonly harmonics: StoredMatrices;
  /** [microphone × wave]: F Y, where (I − E D Eᴴ)^½ = I − E F. Absent where the waves carry all the ambience. */
  readonly overlap?: StoredMatrices;
}

export interface AmbienceDesign {
  readonly layers: readonly StoredWaveLayer[];
  readonly decorrelation: boolean;
  /** [SN3D channel × microphone] in every bin: the least-squares encoder E (McCormack et al. 2022, eq 2). */
  readonly encoder: StoredMatrices;
  /** [1 × 1], real: tr D, what the microphones together hear of a unit diffuse field. */
  readonly sensitivity: StoredMatrices;
}

export function designAmbience(
  { method, order, decorrelation }: ParametricRequest,
  { analysedBins, binHz }: Tiling,
  steering: Steering,
  field: DiffuseField,
  whitening: WhiteningDesign,
  workspace: Workspace,
): AmbienceDesign {
  const coherence = field.coherence.binRange(0, analysedBins);
  const loaded = workspace.matricesLike(field.coherence);
  copy(loaded, field.coherence);
  add(loaded.diagonal.real, loaded.diagonal.real, loadOf(loaded, METHOD_SETTINGS[method].loading, workspace));
  const overlap =
    method === "parametric" ? overlapOf(field, loaded, workspace.load(whitening.matrix), workspace) : undefined;

  const random = createRandom(1);
  const context = { steering, coherence, order, workspace };
  const toSn3d = workspace.constants(field.crossCovariance.rows, 1, n3dToSn3d);
  const finish = ({ beams, harmonics }: WaveLayer): StoredWaveLayer => {
    if (decorrelation) scramblePhases(beams, random, workspace);
    const waveOverlap = workspace.matricesLike(beams.adjoint);
    if (overlap) multiplyReal(waveOverlap.transposed, harmonics.transposed, overlap.transposed);
    times(harmonics, harmonics, toSn3d);
    return { beams: store(beams), harmonics: store(harmonics), overlap: overlap && store(waveOverlap) };
  };
  const layers = (overlap ? layeredWaves(context, binHz, random) : publishedWaves(context, decorrelation)).map(finish);

  const encoder = workspace.matricesLike(field.crossCovariance);
  invert(loaded);
  multiply(encoder, field.crossCovariance, loaded);
  scale(encoder, encoder, toSn3d);
  const sensitivity = workspace.reals(analysedBins);
  sumRows(sensitivity, coherence.diagonal.real.transposed);
  atLeast(sensitivity, sensitivity, TINY);
  return { layers, decorrelation, encoder: store(encoder), sensitivity: store(sensitivity) };
}

/**
 * F [microphone × N3D channel], such that (I − E D Eᴴ)^½ = I − E F, with D loaded.
 * With V = Y W Aᴴ Tᴴ, E = V T and E D Eᴴ = V Vᴴ. So F = T⁻¹ (I + (I − Vᴴ V)^½)⁻¹ Vᴴ, and T⁻¹ = D Tᴴ.
 */
function overlapOf(
  { crossCovariance }: DiffuseField,
  loaded: Matrices,
  whitening: Matrices,
  workspace: Workspace,
): Matrices {
  const product = (a: Matrices, b: Matrices): Matrices => {
    const out = workspace.matrices(whitening.bins, a.rows, b.columns);
    multiply(out, a, b);
    return out;
  };
  const share = (values: Reals): void => {
    subtract(values, 1, values);
    atLeast(values, values, 0);
    squareRoot(values, values);
    add(values, values, 1);
    divide(values, 1, values);
  };
  const whitened = product(crossCovariance, whitening.adjoint);
  const shares = matrixFunction(product(whitened.adjoint, whitened), share, workspace);
  return product(product(product(loaded, whitening.adjoint), shares), whitened.adjoint);
}
