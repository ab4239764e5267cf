import { aliasingHzOf } from "../../array/extent.js";
import { tabulateResponse } from "../../array/response/response-table.js";
import { Workspace } from "../../kernels/workspace.js";
import { channelCountOf } from "../../math/harmonics.js";
import { checkHalfSpace, directionsFor, type Sided } from "../design-directions.js";
import { checkMemory, checkTaps } from "../design-size.js";
import { equaliseDiffuseField } from "../diffuse-equalisation.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { fitLeastSquares } from "../solvers/least-squares.js";
import { gainLimitOf, type Regularised, regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf, transformSizeOf, windowedFiltersOf } from "../windowed-filters.js";

export interface AsmSettings extends Regularised, Sided {
  /** Whether to restore the level of a diffuse field above the aliasing frequency. Default: true. */
  readonly diffuseEqualisation?: boolean;
  /**
   * The length of the filters, from 16 to 16385. Longer ones follow the design further into the bass, and delay the
   * sound by half their length. Default: the first power of two that lasts 20 ms, or more for a large array.
   */
  readonly taps?: number;
}

/** Ambisonics signal matching: regularised least squares in each bin (McCormack et al. 2022, eqs 2-3). */
export function asm(settings: AsmSettings = {}): LinearEncoder {
  const { diffuseEqualisation = true } = settings;
  const regularisation = regularisationOf(settings);
  checkHalfSpace(settings);
  if (settings.taps !== undefined) checkTaps(settings.taps);

  return {
    name: "asm",
    design(target) {
      const { array, sampleRate, order } = target;
      const taps = settings.taps ?? tapCountOf(target);
      const size = transformSizeOf(target, taps);
      const binHz = sampleRate / size;
      const table = tabulateResponse(array, binHz, size / 2 + 1);
      checkMemory((size + taps) * channelCountOf(order) * table.microphoneCount, taps, table.microphoneCount);
      const directions = directionsFor(array, settings);
      const workspace = new Workspace();
      const fit = fitLeastSquares({ table, directions, order, regularisation }, workspace);
      if (diffuseEqualisation) {
        const maximumGain = gainLimitOf(regularisation);
        equaliseDiffuseField(fit, { binHz, aliasingHz: aliasingHzOf(array), maximumGain }, workspace);
      }
      return windowedFiltersOf(fit.encoder, sampleRate, workspace, taps);
    },
  };
}
