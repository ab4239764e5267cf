import type { DiffuseField } from "../../array/response/diffuse-field.js";
import type { Steering } from "../../array/response/steering.js";
import { add, atLeast, copy, scale, sumRows } from "../../kernels/elementwise.js";
import { invert } from "../../kernels/hermitian.js";
import { multiply, rowEnergies } from "../../kernels/product.js";
import { loadTable, type StoredTable, storeTable } from "../../kernels/tables/shared.js";
import type { Matrices } from "../../kernels/view.js";
import { type StoredMatrices, store, type Workspace } from "../../kernels/workspace.js";
import { harmonicsOf, n3dToSn3d } from "../../math/harmonics.js";
import { createRandom } from "../../math/random.js";
import { loadOf, type WhiteningDesign } from "../covariance/whitening.js";
import { TINY } from "../settings.js";
import type { Tiling } from "../tiling.js";
import { confineToZones, type EncoderZone, storeZones, zonesOf } from "./linear-part.js";
import { productOf } from "./matrix-function.js";
import type { WaveContext, WaveDirections, WaveLayer } from "./plane-waves.js";

/** A `WaveLayer` as plain data. */
export interface StoredWaveLayer extends WaveDirections {
  readonly beams: StoredTable;
  readonly overlap?: StoredTable;
  /** [set in use][wave][SN3D channel] */
  readonly harmonics: Float32Array;
}

export interface AmbienceDesign {
  readonly layers: readonly StoredWaveLayer[];
  /** The least-squares encoder E (McCormack et al. 2022, eq 2): of the modes, and above them of the microphones. */
  readonly zones: readonly EncoderZone[];
  /** [1 × 1], real: tr D, what the microphones together hear of a unit diffuse field. */
  readonly sensitivity: StoredMatrices;
}

export interface AmbienceRequest {
  readonly order: number;
  readonly decorrelation: boolean;
  readonly loading: number;
  readonly fill: number;
  /** From this bin on, each vector of bins has one field. */
  readonly firstSharedBin: number;
  readonly tiling: Tiling;
  readonly steering: Steering;
  readonly field: DiffuseField;
  readonly whitening: WhiteningDesign;
}

export type WaveDesigner = (context: WaveContext) => WaveLayer[];

export function designAmbience(
  { order, decorrelation, loading, fill, firstSharedBin, tiling, steering, field, whitening }: AmbienceRequest,
  designWaves: WaveDesigner,
  workspace: Workspace,
): AmbienceDesign {
  const { analysedBins, binHz, hopSeconds } = tiling;
  const coherence = field.coherence.binRange(0, analysedBins);
  const toModes = loadTable(whitening.matrix, workspace);
  const [strengths, shares] = [whitening.modeStrengths, whitening.diffuseShares].map((each) =>
    workspace.loadReals(each),
  );
  // With D loaded, D⁻¹ = Tᴴ T. So E = V T, and it delivers V Vᴴ of a diffuse field, for V = Y W Aᴴ Tᴴ.
  const encoder = workspace.matricesLike(field.crossCovariance);
  multiply(encoder.binRange(0, analysedBins), field.crossCovariance, toModes.adjoint);
  if (analysedBins < encoder.bins) encodeMicrophones(encoder, field, analysedBins, loading, workspace);
  const delivered = workspace.reals(analysedBins, encoder.rows);
  rowEnergies(delivered, encoder);
  const zones = zonesOf(delivered, encoder.bins, fill);
  scale(encoder, encoder, workspace.constants(encoder.rows, 1, n3dToSn3d));
  /** B T⁻¹ = B Tᴴ Λ */
  const ofModes = (beams: Matrices): Matrices => {
    const turned = productOf(beams, toModes.adjoint, workspace);
    scale(turned, turned, strengths.transposed);
    return turned;
  };

  // The waves make up for what the zones leave out.
  confineToZones(field.crossCovariance, zones);
  const linearBins = zones.find(({ channels }) => channels === 0)?.firstBin ?? analysedBins;

  const layers = designWaves({
    order,
    decorrelation,
    firstSharedBin,
    binHz,
    hopSeconds,
    steering,
    coherence,
    crossCovariance: field.crossCovariance,
    whitening: toModes,
    modeStrengths: strengths,
    diffuseShares: shares,
    random: createRandom(1),
    workspace,
  }).map((layer) => ({
    ...layer,
    harmonics: harmonicsOfWaves(layer, order),
    beams: storeTable(ofModes(layer.beams)),
    overlap: layer.overlap && storeTable(layer.overlap.binRange(0, Math.min(layer.overlap.bins, linearBins))),
  }));

  const sensitivity = workspace.reals(analysedBins);
  sumRows(sensitivity, coherence.diagonal.real.transposed);
  atLeast(sensitivity, sensitivity, TINY);
  return { layers, zones: storeZones(encoder, zones, workspace), sensitivity: store(sensitivity) };
}

function harmonicsOfWaves({ sets, choices }: WaveDirections, order: number): Float32Array {
  const rows = harmonicsOf(order, sets.slice(0, Math.max(...choices) + 1).flat());
  return Float32Array.from(rows.flatMap((row) => Array.from(row, (value, channel) => value * n3dToSn3d(channel))));
}

/** Writes the least-squares encoder of the microphones, from `firstBin` on. */
function encodeMicrophones(
  encoder: Matrices,
  field: DiffuseField,
  firstBin: number,
  loading: number,
  workspace: Workspace,
): void {
  const [out, coherence, crossCovariance] = [encoder, field.coherence, field.crossCovariance].map((all) =>
    all.binRange(firstBin, all.bins - firstBin),
  );
  const loaded = workspace.matricesLike(coherence);
  copy(loaded, coherence);
  add(loaded.diagonal.real, loaded.diagonal.real, loadOf(loaded, loading, workspace));
  invert(loaded);
  multiply(out, crossCovariance, loaded);
}
