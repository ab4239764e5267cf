import { givenOrdersOf } from "../array/ambisonic.js";
import { radiusInAirOf } from "../array/extent.js";
import { type MicrophoneArray, microphoneCountOf } from "../array/microphone-array.js";
import { diffuseFieldOf } from "../array/response/diffuse-field.js";
import { tabulateResponse } from "../array/response/response-table.js";
import { createSteering } from "../array/response/steering.js";
import { InputError } from "../input-error.js";
import { shareMatrices } from "../kernels/tables/shared.js";
import { withWorkspace } from "../kernels/workspace.js";
import { fibonacciGrid } from "../math/grid.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";
import { designAmbience } from "./ambience/ambience-design.js";
import { faceOf } from "./beams/build-up.js";
import { designWhitening } from "./covariance/whitening.js";
import type { ParametricDesign, ParametricMethod } from "./design.js";
import { designScanGrid } from "./locate/scan-grid.js";
import type { ArrayTraits } from "./methods/method.js";
import { METHOD_TABLE } from "./methods/table.js";
import { type Band, designFallback } from "./mix/fallback.js";
import type { AnalysisSettings, BeamKind, MethodSettings } from "./settings.js";
import { heldBack, type Tiling, timingOf } from "./tiling.js";

export interface TilingRequest extends Partial<AnalysisSettings> {
  readonly method: ParametricMethod;
  readonly sampleRate: number;
  /** Seconds. Default: as far as the method looks. */
  readonly lookahead?: number;
}

export interface ParametricRequest extends TilingRequest {
  readonly array: MicrophoneArray;
  readonly order: number;
  readonly beams: BeamKind;
  readonly decorrelation: boolean;
  readonly learn?: boolean;
  readonly fill?: number;
  readonly fallback?: FallbackRequest;
}

export interface FallbackRequest {
  readonly filters: FilterMatrix;
  readonly bands: readonly Band[];
}

export function designParametric(request: ParametricRequest): ParametricDesign {
  const { array, order, beams, decorrelation, fill = 1 } = request;
  const { halfSpace } = array;
  const method = METHOD_TABLE[request.method];
  const microphoneCount = microphoneCountOf(array);
  const traits = { radius: radiusInAirOf(array), microphones: microphoneCount, oneSided: halfSpace !== undefined };
  const settings = settingsOf(request, traits);
  const ownTiling = tilingOf(request, traits);
  const mostSources = Math.min(settings.mostSources, microphoneCount - 1, ownTiling.taper.length - 1);
  if (mostSources < (request.mostSources ?? 0)) throw tooManySources(settings.mostSources, microphoneCount, ownTiling);
  const fallback = request.fallback && designFallback(request.fallback.filters, request.fallback.bands, ownTiling);
  const tiling = heldBack(ownTiling, (fallback?.filters.delay ?? 0) / ownTiling.hop);
  const response = tabulateResponse(array, tiling.binHz, tiling.hop + 1);

  const { whitening, ambience, calibration } = withWorkspace((workspace) => {
    const { loading } = settings;
    const steering = createSteering(response, workspace);
    const field = diffuseFieldOf(steering, fibonacciGrid(settings.diffuseDirections), order, workspace);
    const firstSharedBin = Math.ceil(settings.sharedFromHz / tiling.binHz);
    for (const matrices of [field.coherence, field.crossCovariance]) shareMatrices(matrices, firstSharedBin);
    const whitening = designWhitening(
      field.coherence.binRange(0, tiling.analysedBins),
      loading,
      workspace,
      firstSharedBin,
    );
    const ambient = { order, decorrelation, loading, fill, firstSharedBin, tiling, steering, field, whitening };
    return {
      whitening,
      ambience: designAmbience(ambient, method.designWaves, workspace),
      calibration: (request.learn !== false && method.designCalibration?.(steering, tiling.binHz, workspace)) || [],
    };
  });
  return {
    method: request.method,
    order,
    microphoneCount,
    given: givenOrdersOf(array, order),
    face: faceOf(array),
    mostSources,
    apartDegrees: settings.apartDegrees,
    beams,
    fill,
    tiling,
    response,
    whitening,
    grid: withWorkspace((workspace) =>
      designScanGrid(response, tiling.probes, whitening, settings.gridSize, array, workspace),
    ),
    ambience,
    fallback,
    calibration,
  };
}

/** The tiling before any fallback holds frames back. */
export function tilingOf(request: TilingRequest, traits: ArrayTraits): Tiling {
  const timing = timingOf(settingsOf(request, traits), request.sampleRate, request.lookahead);
  return METHOD_TABLE[request.method].tile(timing);
}

function settingsOf(request: TilingRequest, traits: ArrayTraits): MethodSettings {
  const own = METHOD_TABLE[request.method].settingsFor(traits);
  const {
    window = own.window,
    covarianceReach = own.covarianceReach,
    loading = own.loading,
    mostSources = own.mostSources,
  } = request;
  return { ...own, window, covarianceReach, loading, mostSources };
}

function tooManySources(asked: number, microphones: number, { taper }: Tiling): InputError {
  return new InputError(
    asked >= microphones
      ? `The most sources is ${asked}, but ${microphones} microphones can part ${microphones - 1}. Ask for fewer.`
      : `The most sources is ${asked}, but a covariance of ${taper.length} frames can part ${taper.length - 1}. ` +
          "Ask for fewer, or lengthen the covariance reach.",
  );
}
