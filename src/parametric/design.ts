import type { GivenOrders } from "../array/ambisonic.js";
import type { ResponseTable } from "../array/response/response-table.js";
import type { Vector } from "../math/direction.js";
import type { AmbienceDesign } from "./ambience/ambience-design.js";
import type { CalibrationDesign } from "./calibration/running-gains.js";
import type { WhiteningDesign } from "./covariance/whitening.js";
import type { ScanGrid } from "./locate/scan-grid.js";
import type { FallbackDesign } from "./mix/fallback.js";
import type { BeamKind } from "./settings.js";
import type { Tiling } from "./tiling.js";

export type ParametricMethod = "parametric" | "mccormack";

/** All that depends on the array and the settings alone, as plain data. */
export interface ParametricDesign {
  readonly method: ParametricMethod;
  readonly order: number;
  readonly microphoneCount: number;
  /** For an input that is Ambisonic already. */
  readonly given: GivenOrders | undefined;
  /** For an array that may be on the face of a body. */
  readonly face: Vector | undefined;
  readonly mostSources: number;
  readonly apartDegrees: number;
  readonly beams: BeamKind;
  /** How much of what the ambience lacks is made up by decorrelation, from 0 to 1. */
  readonly fill: number;
  readonly tiling: Tiling;
  readonly response: ResponseTable;
  readonly whitening: WhiteningDesign;
  readonly grid: ScanGrid;
  readonly ambience: AmbienceDesign;
  readonly calibration: CalibrationDesign;
  readonly fallback: FallbackDesign | undefined;
}
