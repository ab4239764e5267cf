import { aliasingHzFor } from "../../array/extent.js";
import { createFilledAmbience } from "../ambience/ambience.js";
import { fillWaves } from "../ambience/fill-design.js";
import { TURNING_HZ } from "../ambience/layered-waves.js";
import { createFittedBeams } from "../beams/fitted-beams.js";
import { designCalibration } from "../calibration/running-gains.js";
import { createNoiseLoading } from "../covariance/noise-loading.js";
import { createSteadiness } from "../covariance/steadiness.js";
import { sorte } from "../detect/sorte.js";
import { createToneFollower } from "../detect/tones.js";
import { createPooledMusic } from "../locate/pooled-music.js";
import { createLimit } from "../mix/limit.js";
import { LARGEST_SHARING_RADIUS } from "../settings.js";
import { tileInBands } from "../tiling.js";
import type { Method } from "./method.js";

/**
 * A moving source spreads about this share of its power over further eigenvectors, which would flatten its peak.
 * More centres it better, and hides a weak source beside a strong one.
 */
const SMEAR = 0.004;

/** The default method. */
export const parametric: Method = {
  settingsFor: ({ radius, microphones, oneSided }) => ({
    window: 0.0213,
    covarianceReach: 0.064,
    // The beams of a small array are wide, so a moving source stays in them longer.
    renewalSeconds: radius < 0.03 ? 0.064 : 0.0427,
    loading: 0.003,
    mostSources: microphones < 4 ? 1 : 4,
    apartDegrees: 20,
    // The finest grid is for where it is cheap.
    gridSize: Math.round(Math.min(microphones <= 5 || oneSided ? 841 : 600, Math.max(300, 841 * (radius / 0.05) ** 2))),
    diffuseDirections: 420,
    sharedFromHz: radius > LARGEST_SHARING_RADIUS ? Infinity : Math.max(TURNING_HZ, aliasingHzFor(microphones, radius)),
  }),
  tile: tileInBands,
  designCalibration,
  createSteadiness,
  createNoiseLoading,
  subspaces: { createToneFollower, smear: SMEAR },
  // With four microphones SORTE can only say 1, and the power fit drops a source too many.
  count: (eigenvalues, microphones) => (microphones === 4 ? 3 : sorte(eigenvalues)),
  createLocator: createPooledMusic,
  createSourceModel: createFittedBeams,
  designWaves: fillWaves,
  createAmbience: createFilledAmbience,
  createLimit,
};
