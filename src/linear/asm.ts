import { aliasingHzOf } from "../array/extent.js";
import type { ArrayGeometry } from "../array/geometry.js";
import { tabulateResponse } from "../array/response-table.js";
import { InputError } from "../input-error.js";
import { Workspace } from "../kernels/workspace.js";
import type { Vector } from "../math/direction.js";
import { fibonacciGrid } from "../math/grid.js";
import { equaliseDiffuseField } from "./diffuse-equalisation.js";
import { fitLeastSquares } from "./least-squares.js";
import type { LinearEncoder } from "./linear-encoder.js";
import { tapCountOf, windowedFiltersOf } from "./windowed-filters.js";

export interface AsmSettings {
  /**
   * The most by which an N3D channel amplifies sensor noise, from 0 to 30 dB. More carries each order further down
   * in frequency, with more hiss and less tolerance of unequal capsules. Default: 19.
   */
  readonly maximumGainDb?: number;
  /** Whether to restore the level of a diffuse field above the aliasing frequency. Default: true. */
  readonly diffuseEqualisation?: boolean;
  /**
   * The least length of the filters, from 0.001 to 0.5 s. Longer ones follow the design further into the bass, and
   * delay the sound by half their length. Default: 0.02.
   */
  readonly filterSeconds?: number;
}

/** Directions over the whole sphere. More fit a large array better in its top octave, and take longer. */
const DIRECTION_COUNT = 840;

/** Ambisonics signal matching: regularised least squares in each bin (McCormack et al. 2022, eqs 2-3). */
export function asm(settings: AsmSettings = {}): LinearEncoder {
  const { maximumGainDb = 19, diffuseEqualisation = true, filterSeconds = 0.02 } = settings;
  // Past 30 dB the regularisation of a large array drowns in single-precision rounding.
  checkRange("maximumGainDb", maximumGainDb, 0, 30);
  checkRange("filterSeconds", filterSeconds, 0.001, 0.5);
  const maximumGain = 10 ** (maximumGainDb / 20);
  // A mode of strength σ gets the gain σ / (σ² + λ), which peaks at 1 / 2√λ.
  const regularisation = 1 / (2 * maximumGain) ** 2;

  return {
    name: "asm",
    design(target) {
      const { array, sampleRate, order } = target;
      const workspace = new Workspace();
      const taps = tapCountOf(target, filterSeconds);
      const binHz = sampleRate / taps;
      const table = tabulateResponse(array, binHz, taps / 2 + 1);
      const fit = fitLeastSquares({ table, directions: directionsFor(array), order, regularisation }, workspace);
      if (diffuseEqualisation) {
        equaliseDiffuseField(fit, { binHz, aliasingHz: aliasingHzOf(array), maximumGain }, workspace);
      }
      return windowedFiltersOf(fit.encoder, sampleRate, workspace);
    },
  };
}

/** A flat array hears a source and its mirror image alike, so its half-space decides the sign of the height. */
function directionsFor({ halfSpace }: ArrayGeometry): Vector[] {
  const grid = fibonacciGrid(DIRECTION_COUNT);
  return halfSpace === undefined ? grid : grid.filter(([, , z]) => z > 0 === (halfSpace === "upper"));
}

function checkRange(name: string, value: number, lowest: number, highest: number): void {
  if (typeof value === "number" && value >= lowest && value <= highest) return;
  throw new InputError(`The asm setting ${name} is ${value}. Give a number from ${lowest} to ${highest}.`);
}
