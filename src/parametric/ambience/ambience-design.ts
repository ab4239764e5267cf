import type { DiffuseField } from "../../array/response/diffuse-field.js";
import type { Steering } from "../../array/response/steering.js";
import { add, atLeast, copy, scale, sumRows } from "../../kernels/elementwise.js";
import { invert } from "../../kernels/hermitian.js";
import { innerProducts, multiply } from "../../kernels/product.js";
import { type StoredTable, storeTable } from "../../kernels/tables/shared.js";
import { type StoredMatrices, store, type Workspace } from "../../kernels/workspace.js";
import { n3dToSn3d } from "../../math/harmonics.js";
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
  const loaded = workspace.matricesLike(field.coherence);
  copy(loaded, field.coherence);
  add(loaded.diagonal.real, loaded.diagonal.real, loadOf(loaded, loading, workspace));
  const toModes = workspace.load(whitening.matrix);
  const fromModes = productOf(loaded, toModes.adjoint, workspace);
  const encoder = workspace.matricesLike(field.crossCovariance);
  invert(loaded);
  multiply(encoder, field.crossCovariance, loaded);
  const delivered = workspace.reals(analysedBins, encoder.rows);
  innerProducts(delivered, encoder, field.crossCovariance);
  const zones = zonesOf(delivered, encoder.bins, fill);
  multiply(encoder.binRange(0, analysedBins), field.crossCovariance, toModes.adjoint);
  scale(encoder, encoder, workspace.constants(encoder.rows, 1, n3dToSn3d));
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
    random: createRandom(1),
    workspace,
  }).map((layer) => ({
    ...layer,
    beams: storeTable(productOf(layer.beams, fromModes, workspace)),
    overlap: layer.overlap && storeTable(layer.overlap.binRange(0, Math.min(layer.overlap.bins, linearBins))),
  }));

  const sensitivity = workspace.reals(analysedBins);
  sumRows(sensitivity, coherence.diagonal.real.transposed);
  atLeast(sensitivity, sensitivity, TINY);
  return { layers, zones: storeZones(encoder, zones, workspace), sensitivity: store(sensitivity) };
}
