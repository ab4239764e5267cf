import type { MeasuredArray } from "../../array/measured/measured.js";
import { tabulateEars } from "../../array/response/ear-table.js";
import { createSteering } from "../../array/response/steering.js";
import { scale } from "../../kernels/elementwise.js";
import { n3dToSn3d } from "../../math/harmonics.js";
import { type DesignBand, joinBands, tableFor } from "../bands.js";
import { directionsFor } from "../design-directions.js";
import { checkTaps } from "../design-size.js";
import { checkEars, EARS, earFieldOf } from "../ear-field.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { limitNoiseGain, matchSignals } from "../matching.js";
import { type Regularised, regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf } from "../windowed-filters.js";

export interface BsmSettings extends Regularised {
  /** The listener: the left ear, then the right. */
  readonly hrtf: MeasuredArray;
  /** The length of the filters. Default: as for `asm`. */
  readonly taps?: number;
}

/**
 * Binaural signal matching (Gayer et al. 2025, eq 13). The filters give the left and the right ear, not Ambisonics,
 * so the target's order plays no part.
 */
export function bsm(settings: BsmSettings): LinearEncoder {
  const regularisation = regularisationOf(settings);
  checkEars(settings.hrtf);
  if (settings.taps !== undefined) checkTaps(settings.taps);

  return {
    name: "bsm",
    design(target) {
      const taps = settings.taps ?? tapCountOf(target);
      const table = tableFor(target, taps);
      const earTable = tabulateEars(settings.hrtf, table.binHz, table.bins);
      const directions = directionsFor(target.array);
      const band: DesignBand = {
        shareAt: () => 1,
        solve(picked, workspace) {
          const [array, ears] = [table, earTable].map((each) => createSteering(each, workspace, picked));
          const { binaural } = earFieldOf(array, ears, directions, 0, workspace);
          const filters = matchSignals(binaural, regularisation, workspace);
          limitNoiseGain(filters, regularisation, workspace);
          // Making the filters scales each output from N3D to SN3D, which must leave the ears alike.
          const undoing = workspace.constants(EARS, 1, (ear) => 1 / n3dToSn3d(ear));
          scale(filters, filters, undoing);
          return filters;
        },
      };
      return joinBands([band], table, { outputs: EARS, taps, sampleRate: target.sampleRate });
    },
  };
}
