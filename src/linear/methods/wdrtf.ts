import { radiusInAirOf } from "../../array/extent.js";
import { type DiffuseField, diffuseFieldOf } from "../../array/response/diffuse-field.js";
import { wavenumberOf } from "../../array/response/response.js";
import { createSteering, type Steering } from "../../array/response/steering.js";
import { multiply, multiplyReal } from "../../kernels/product.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { channelCountOf } from "../../math/harmonics.js";
import { type DesignBand, fadeIn, joinBands, tableFor } from "../bands.js";
import { directionsFor, directionsOn } from "../design-directions.js";
import { checkTaps } from "../design-size.js";
import { harmonicCovarianceOf } from "../harmonic-covariance.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { matchSignals } from "../matching.js";
import { type Regularised, regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf } from "../windowed-filters.js";

export interface WdrtfSettings extends Regularised {
  /** The length of the filters. Default: as for `asm`, or more where the orders follow each other closely. */
  readonly taps?: number;
}

/**
 * From this order on the expansion is left whole, which needs no coefficients. By then the rule for the order cuts
 * off almost nothing. A higher one follows the rule further, and takes longer.
 */
const WHOLE_ORDER = 10;

/** The least number of bins from one order to the next. Fewer let the steps ring to the ends of the filters. */
const BINS_PER_ORDER = 8;

/**
 * The minimum-norm inverse of the array's response in the harmonic domain (Bastine et al. 2022, eqs 6-11), whose
 * order is ⌈k e R / 2⌉. Each order holds exactly in the middle of its band, and fades into the next from there.
 * Ambisonic channels are the plane-wave coefficients themselves, so the factor 4π iⁿ of eq 14 stays out.
 */
export function wdrtf(settings: WdrtfSettings = {}): LinearEncoder {
  const regularisation = regularisationOf(settings);
  if (settings.taps !== undefined) checkTaps(settings.taps);

  return {
    name: "wdrtf",
    design(target) {
      const { array, sampleRate, order } = target;
      const ordersPerHz = (wavenumberOf(1) * Math.E * radiusInAirOf(array)) / 2;
      const taps = settings.taps ?? Math.max(tapCountOf(target), tapCountOf(target, BINS_PER_ORDER * ordersPerHz));
      const table = tableFor(target, taps);
      const directions = directionsFor(array);
      const wholeOrder = Math.max(WHOLE_ORDER, order + 1);
      const reached = (step: number, hertz: number): number => {
        if (step > wholeOrder) return 0;
        return step === 1 ? 1 : fadeIn(hertz * ordersPerHz - step + 1.5);
      };
      const bandOf = (step: number): DesignBand => ({
        shareAt: (hertz) => reached(step, hertz) - reached(step + 1, hertz),
        solve(picked, workspace) {
          const steering = createSteering(table, workspace, picked);
          const field =
            step < wholeOrder
              ? truncatedFieldOf(steering, directions, step, workspace)
              : diffuseFieldOf(steering, directions, order, workspace);
          return matchSignals(field, regularisation, workspace);
        },
      });
      const bands = Array.from({ length: wholeOrder }, (_, index) => bandOf(index + 1));
      return joinBands(bands, table, { outputs: channelCountOf(order), taps, sampleRate });
    },
  };
}

/**
 * Δ G Δᴴ and G Δᴴ, with Δ [microphone × channel] the responses' coefficients up to `order` (eqs 6 and 10).
 * G, the covariance of the harmonics over `directions`, is the identity on the whole sphere, which gives eq 11.
 */
function truncatedFieldOf(
  steering: Steering,
  directions: readonly Vector[],
  order: number,
  workspace: Workspace,
): DiffuseField {
  const { coherence, crossCovariance: adjoint } = diffuseFieldOf(steering, directionsOn({}), order, workspace);
  const gram = harmonicCovarianceOf(order, directions);
  const prior = workspace.constants(gram.rows, gram.columns, (row, column) => gram.get(row, column));
  const crossCovariance = workspace.matricesLike(adjoint);
  multiplyReal(crossCovariance, prior, adjoint);
  multiply(coherence, adjoint.adjoint, crossCovariance);
  return { coherence, crossCovariance };
}
