import type { Steering } from "../../array/response/steering.js";
import type { Building } from "../../kernels/memory/building.js";
import type { Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { AmbienceEncoder } from "../ambience/ambience.js";
import type { WaveDesigner } from "../ambience/ambience-design.js";
import type { SourceModel } from "../beams/source-vectors.js";
import type { CalibrationDesign } from "../calibration/running-gains.js";
import type { createNoiseLoading } from "../covariance/noise-loading.js";
import type { createSteadiness } from "../covariance/steadiness.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { CountRule } from "../detect/counting.js";
import type { SubspaceRules, Subspaces } from "../detect/subspaces.js";
import type { Locator } from "../locate/directions.js";
import type { Limit } from "../mix/limit.js";
import type { MethodSettings } from "../settings.js";
import type { Tiling, Timing } from "../tiling.js";

/** What a method's settings may depend on. */
export interface ArrayTraits {
  /** Metres. */
  readonly radius: number;
  readonly microphones: number;
  /** Whether sources are known to be in one half-space. */
  readonly oneSided: boolean;
}

/** A parametric method: its settings, and its part in each stage. A stage that it leaves out changes nothing. */
export interface Method {
  readonly settingsFor: (array: ArrayTraits) => MethodSettings;
  readonly tile: (timing: Timing) => Tiling;
  readonly designCalibration?: (steering: Steering, binHz: number, workspace: Workspace) => CalibrationDesign;
  readonly createSteadiness?: typeof createSteadiness;
  readonly createNoiseLoading?: typeof createNoiseLoading;
  readonly subspaces: SubspaceRules;
  readonly count: CountRule;
  readonly createLocator: (
    design: ParametricDesign,
    whitened: WhitenedCovariance,
    subspaces: Subspaces,
    workspace: Workspace,
  ) => Locator;
  readonly createSourceModel: (
    design: ParametricDesign,
    whitened: WhitenedCovariance,
    workspace: Workspace,
  ) => Building<SourceModel>;
  readonly designWaves: WaveDesigner;
  readonly createAmbience: (
    design: ParametricDesign,
    whitened: WhitenedCovariance,
    workspace: Workspace,
  ) => Building<AmbienceEncoder>;
  readonly createLimit?: (design: ParametricDesign, gain: Reals, workspace: Workspace) => Limit;
}
