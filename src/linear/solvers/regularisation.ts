// How far a linear encoder may amplify what the array hardly hears.
import { InputError } from "../../input-error.js";
import { checkRange } from "../setting-range.js";

const DEFAULT_GAIN_DB = 19;

/** Past this, the regularisation of a large array drowns in single-precision rounding. */
const HIGHEST_GAIN_DB = 30;

/** One limit, in either of two units. */
export interface Regularised {
  /**
   * The most by which an N3D channel amplifies sensor noise, from 0 to 30 dB. More carries each order further down
   * in frequency, with more hiss and less tolerance of unequal capsules. Default: 19.
   */
  readonly maximumGain?: number;
  /** λ, the power of each sensor's noise over that of the sound field, from 0.00025 (30 dB) to 0.25 (0 dB). */
  readonly regularisation?: number;
}

/** λ. A mode of strength σ gets the gain σ / (σ² + λ), which peaks at 1 / 2√λ. */
export function regularisationOf({ maximumGain, regularisation }: Regularised): number {
  if (regularisation === undefined) {
    const decibels = maximumGain ?? DEFAULT_GAIN_DB;
    checkRange("maximum gain", decibels, 0, HIGHEST_GAIN_DB, " dB");
    return regularisationFor(decibels);
  }
  if (maximumGain !== undefined) {
    throw new InputError("The maximum gain and the regularisation set the same limit. Give only one of them.");
  }
  checkRange("regularisation", regularisation, regularisationFor(HIGHEST_GAIN_DB), regularisationFor(0));
  return regularisation;
}

/** The factor by which λ lets the amplitude of sensor noise grow. */
export function gainLimitOf(regularisation: number): number {
  return 1 / (2 * Math.sqrt(regularisation));
}

function regularisationFor(decibels: number): number {
  return 1 / (4 * 10 ** (decibels / 10));
}
