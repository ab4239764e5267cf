import { inverse, type Matrix } from "ml-matrix";
import { aliasingHzOf } from "../../array/extent.js";
import { type DiffuseField, diffuseFieldOf } from "../../array/response/diffuse-field.js";
import type { ResponseTable } from "../../array/response/response-table.js";
import { createSteering, type Steering } from "../../array/response/steering.js";
import { InputError } from "../../input-error.js";
import { add, assign, squareRoot, times } from "../../kernels/elementwise.js";
import { innerProducts, multiply, multiplyReal } from "../../kernels/product.js";
import type { Matrices } from "../../kernels/view.js";
import { Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { channelCountOf } from "../../math/harmonics.js";
import { type DesignBand, fadeIn, joinBands, tableFor } from "../bands.js";
import { directionsFor, directionsOn } from "../design-directions.js";
import { checkTaps } from "../design-size.js";
import { harmonicCovarianceOf } from "../harmonic-covariance.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { limitRows, matchSignals } from "../matching.js";
import { type Regularised, regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf } from "../windowed-filters.js";

export interface FdSettings extends Regularised {
  /** Hertz above which only the magnitudes of the array's responses count. Default: its aliasing frequency. */
  readonly magnitudeAbove?: number;
  /** The length of the filters. Default: as for `asm`. */
  readonly taps?: number;
}

/**
 * Above the threshold the magnitude design fades in over this share of it, and over no fewer hertz than this.
 * A quicker fade makes the filters ring; a slower one keeps more of the aliased phases.
 */
const FADE_SHARE = 0.4;
const NARROWEST_FADE_HZ = 500;

/** Below this share of their power that varies with direction, magnitudes differ by about 1 dB or less. */
const LEAST_CONTRAST = 0.01;

/** Least squares toward the harmonic transform, on magnitudes alone at high frequencies (You et al., eqs 9-12). */
export function fd(settings: FdSettings = {}): LinearEncoder {
  const regularisation = regularisationOf(settings);
  if (settings.taps !== undefined) checkTaps(settings.taps);
  const { magnitudeAbove } = settings;
  if (magnitudeAbove !== undefined && !(typeof magnitudeAbove === "number" && magnitudeAbove >= 0)) {
    throw new InputError(`The magnitude threshold is ${magnitudeAbove}, but must be 0 Hz or more.`);
  }

  return {
    name: "fd",
    design(target) {
      const { array, sampleRate, order, warn } = target;
      const taps = settings.taps ?? tapCountOf(target);
      const table = tableFor(target, taps);
      const directions = directionsFor(array);
      const thresholdHz = magnitudeAbove ?? aliasingHzOf(array);
      if (thresholdHz < sampleRate / 2 && contrastAtTop(table, directions) < LEAST_CONTRAST) {
        warn?.(
          `The array's microphones hear every direction at the same level, so above ${Math.round(thresholdHz)} Hz ` +
            "the fd method has no level differences to use and loses all direction. Choose asm or td instead.",
        );
      }

      const transform = transformOf(order);
      const match = (steering: Steering, workspace: Workspace): Matrices =>
        fitTransform(diffuseFieldOf(steering, directions, order, workspace), transform, regularisation, workspace);
      const fadeHz = Math.max(FADE_SHARE * thresholdHz, NARROWEST_FADE_HZ);
      const shareAbove = (hertz: number): number => (hertz > thresholdHz ? fadeIn((hertz - thresholdHz) / fadeHz) : 0);
      const below: DesignBand = {
        shareAt: (hertz) => 1 - shareAbove(hertz),
        solve: (picked, workspace) => match(createSteering(table, workspace, picked), workspace),
      };
      const above: DesignBand = {
        shareAt: shareAbove,
        solve(picked, workspace) {
          const steering = createSteering(table, workspace, picked);
          const encoder = match(magnitudesOf(steering), workspace);
          limitDiffuseLevel(encoder, diffuseFieldOf(steering, directions, 0, workspace), workspace);
          return encoder;
        },
      };
      return joinBands([below, above], table, { outputs: channelCountOf(order), taps, sampleRate });
    },
  };
}

/**
 * [channel × channel]: (Y Yᵀ / K)⁻¹, which takes the harmonics Y of K directions to K S, the target of eq 9 scaled so
 * that W has unit gain. Always over the whole sphere, since half of it cannot tell the harmonics apart.
 */
function transformOf(order: number): Matrix {
  return inverse(harmonicCovarianceOf(order, directionsOn({})));
}

/** Eq 10. */
function fitTransform(field: DiffuseField, transform: Matrix, regularisation: number, workspace: Workspace): Matrices {
  const weights = workspace.constants(transform.rows, transform.columns, (row, column) => transform.get(row, column));
  const crossCovariance = workspace.matricesLike(field.crossCovariance);
  multiplyReal(crossCovariance, weights, field.crossCovariance);
  return matchSignals({ ...field, crossCovariance }, regularisation, workspace);
}

/** Eq 11: the same responses without their phases. */
function magnitudesOf(steering: Steering): Steering {
  return {
    ...steering,
    write(out, column, direction) {
      steering.write(out, column, direction);
      const { real, imaginary } = out.column(column);
      times(real, real, real);
      times(imaginary, imaginary, imaginary);
      add(real, real, imaginary);
      squareRoot(real, real);
      assign(imaginary, 0);
    },
  };
}

/**
 * Weights that cancel on magnitudes do not cancel on signals, which have phases, so eq 12 alone can be far too loud.
 * This holds each channel to its ideal level in a diffuse field: diag(E D Eᴴ) ≤ 1.
 */
function limitDiffuseLevel(encoder: Matrices, { coherence }: DiffuseField, workspace: Workspace): void {
  const half = workspace.matricesLike(encoder);
  const powers = workspace.reals(encoder.bins, encoder.rows);
  multiply(half, encoder, coherence);
  innerProducts(powers, half, encoder);
  limitRows(encoder, powers, 1, workspace);
}

/** The share of the magnitudes' power that varies with direction, in the top octave, where shadows are deepest. */
function contrastAtTop(table: ResponseTable, directions: readonly Vector[]): number {
  const workspace = new Workspace();
  const steering = createSteering(table, workspace, [Math.round(0.75 * (table.bins - 1))]);
  const { coherence, crossCovariance: means } = diffuseFieldOf(magnitudesOf(steering), directions, 0, workspace);
  let [steady, total] = [0, 0];
  for (let microphone = 0; microphone < table.microphoneCount; microphone++) {
    steady += means.real.get(0, 0, microphone) ** 2;
    total += coherence.real.get(0, microphone, microphone);
  }
  return 1 - steady / total;
}
