import { createPublishedAmbience } from "../ambience/ambience.js";
import { publishedWaves } from "../ambience/plane-waves.js";
import { createPublishedBeams } from "../beams/published-beams.js";
import { sorte } from "../detect/sorte.js";
import { createMusic } from "../locate/music.js";
import { tileInBins } from "../tiling.js";
import type { Method } from "./method.js";

/** The method as McCormack et al. 2022 published it. */
export const mccormack: Method = {
  // Section VII of the paper: blocks of 2048 samples at 48 kHz, each analysed together with the one before.
  settingsFor: ({ microphones }) => ({
    window: 0.0107,
    covarianceReach: 0.0427,
    renewalSeconds: 0.0427,
    loading: 1e-4,
    mostSources: Math.min(Math.max(microphones - 3, 1), 8),
    apartDegrees: 90 / Math.sqrt(microphones),
    gridSize: 841,
    diffuseDirections: 841,
    sharedFromHz: Infinity,
  }),
  tile: tileInBins,
  subspaces: {},
  count: sorte,
  createLocator: (design, _whitened, subspaces, workspace) => createMusic(design, subspaces, workspace),
  createSourceModel: createPublishedBeams,
  designWaves: publishedWaves,
  createAmbience: createPublishedAmbience,
};
