import { maglsOf } from "../../array/magls.js";
import type { MeasuredArray } from "../../array/measured/measured.js";
import { tabulateEars } from "../../array/response/ear-table.js";
import { createSteering } from "../../array/response/steering.js";
import { add, atLeast, times } from "../../kernels/elementwise.js";
import { invert } from "../../kernels/hermitian.js";
import { addProduct, multiply, subtractProduct } from "../../kernels/product.js";
import type { Matrices } from "../../kernels/view.js";
import { store, Workspace } from "../../kernels/workspace.js";
import { channelCountOf } from "../../math/harmonics.js";
import { type DesignBand, joinBands, tableFor } from "../bands.js";
import { directionsFor } from "../design-directions.js";
import { checkTaps } from "../design-size.js";
import { checkEars, EARS, type EarField, earFieldOf } from "../ear-field.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { limitNoiseGain, matchSignals } from "../matching.js";
import { checkRange } from "../setting-range.js";
import { type Regularised, regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf } from "../windowed-filters.js";

export interface AsmBsmSettings extends Regularised {
  /** The weight of the Ambisonic error, from 0 to 1. The binaural error gets the rest. Default: 0.5. */
  readonly alpha?: number;
  /** The listener: the left ear, then the right. The output is best decoded with the same set. */
  readonly hrtf: MeasuredArray;
  /** The length of the filters. Default: as for `asm`. */
  readonly taps?: number;
}

/**
 * At α = 0 many filters share the least binaural error, and this trace of the Ambisonic error picks the one nearest
 * to ASM. Less drowns in single-precision rounding in the bass, where the two ears are nearly alike.
 */
const LEAST_ALPHA = 1e-4;

/** Keeps the system regular where an HRTF set is silent. */
const LEAST_EAR_POWER = 1e-12;

/**
 * Ambisonics that also decode well to headphones (Gayer et al. 2025, eqs 19-22). The harmonic-domain HRTF is the
 * MagLS decoder of the same order, so the binaural error is that of what a listener is really played.
 */
export function asmBsm(settings: AsmBsmSettings): LinearEncoder {
  const { alpha = 0.5, hrtf } = settings;
  const regularisation = regularisationOf(settings);
  checkRange("alpha", alpha, 0, 1);
  checkEars(hrtf);
  if (settings.taps !== undefined) checkTaps(settings.taps);

  return {
    name: "asm-bsm",
    design(target) {
      const { order, sampleRate } = target;
      const taps = settings.taps ?? tapCountOf(target);
      const table = tableFor(target, taps);
      const earTable = tabulateEars(hrtf, table.binHz, table.bins);
      const decoders = store(maglsOf(earTable, order, new Workspace()));
      const directions = directionsFor(target.array);
      const band: DesignBand = {
        shareAt: () => 1,
        solve(picked, workspace) {
          const [array, ears] = [table, earTable].map((each) => createSteering(each, workspace, picked));
          const field = earFieldOf(array, ears, directions, order, workspace);
          const decoder = workspace.load(decoders).binRange(picked[0], picked.length);
          const encoder = minimiseJointError(field, decoder, { alpha, regularisation }, workspace);
          limitNoiseGain(encoder, regularisation, workspace);
          return encoder;
        },
      };
      return joinBands([band], table, { outputs: channelCountOf(order), taps, sampleRate });
    },
  };
}

/**
 * The minimum of eq 22, summed over both ears: E = A + Hᴴ (H Hᴴ + α / (1 − α) diag ‖h‖²)⁻¹ (B − H A).
 * A is the ASM encoder, B the BSM filters, and H the decoder [ear × channel].
 */
function minimiseJointError(
  { ambisonic, binaural, earPowers }: EarField,
  decoder: Matrices,
  { alpha, regularisation }: { readonly alpha: number; readonly regularisation: number },
  workspace: Workspace,
): Matrices {
  const encoder = matchSignals(ambisonic, regularisation, workspace);
  if (alpha === 1) return encoder;
  const shortfall = matchSignals(binaural, regularisation, workspace);
  subtractProduct(shortfall, decoder, encoder);

  const system = workspace.matrices(encoder.bins, EARS, EARS);
  const load = workspace.reals(encoder.bins, EARS);
  multiply(system, decoder, decoder.adjoint);
  atLeast(load, earPowers, LEAST_EAR_POWER);
  times(load, load, Math.max(alpha, LEAST_ALPHA) / (1 - alpha));
  add(system.diagonal.real, system.diagonal.real, load);
  invert(system);

  const correction = workspace.matricesLike(shortfall);
  multiply(correction, system, shortfall);
  addProduct(encoder, decoder.adjoint, correction);
  return encoder;
}
