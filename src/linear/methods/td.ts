import { diffuseFieldOf } from "../../array/response/diffuse-field.js";
import { tabulateResponse } from "../../array/response/response-table.js";
import { createSteering } from "../../array/response/steering.js";
import { add } from "../../kernels/elementwise.js";
import { invert } from "../../kernels/hermitian.js";
import { LANES, type Matrices } from "../../kernels/view.js";
import { Workspace } from "../../kernels/workspace.js";
import { channelCountOf, n3dToSn3d } from "../../math/harmonics.js";
import { checkHalfSpace, directionsFor, type Sided } from "../design-directions.js";
import { checkMemory, checkTaps } from "../design-size.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { checkWholeRange } from "../setting-range.js";
import { createToeplitzProduct, createTruncatedInverse, type ToeplitzShape } from "../solvers/block-toeplitz.js";
import { solveByConjugateGradients } from "../solvers/conjugate-gradients.js";
import { binGroupsOf, type LeastSquaresProblem } from "../solvers/least-squares.js";
import { type Regularised, regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf, transformSizeOf } from "../windowed-filters.js";

export interface TdSettings extends Regularised, Sided {
  /** The length of the filters, from 16 to 16385. Longer ones reach further into the bass. Default: 1025. */
  readonly taps?: number;
  /**
   * Samples by which the output lags the input. Less suits live sound, at some cost in accuracy; near 0, noise can
   * pass the maximum gain by several decibels. Default: the middle of the filters.
   */
  readonly delay?: number;
}

/** The normal equations (GᵀG + λI) h = Gᵀy in each bin. All are [bin][row][microphone][re, im]. */
interface NormalSpectra {
  /** (D + λI)ᵀ, the transform of GᵀG + λI. */
  readonly gram: Float32Array;
  readonly inverse: Float32Array;
  /** Y W Aᴴ, with a row per N3D channel: the transform of Gᵀy before its delay. */
  readonly cross: Float32Array;
}

/**
 * The FIR filters whose response to an impulse from each direction is nearest, in least squares, to the delayed
 * harmonics (You et al., eqs 13-18, with Tikhonov regularisation). GᵀG is block Toeplitz, so G is never formed, and
 * the solution for filters of unlimited length serves as the preconditioner.
 */
export function td(settings: TdSettings = {}): LinearEncoder {
  const { taps = 1025, delay = Math.floor(taps / 2) } = settings;
  const regularisation = regularisationOf(settings);
  checkHalfSpace(settings);
  checkTaps(taps);
  checkWholeRange("delay", delay, 0, taps - 1, ` samples for filters of ${taps} taps`);

  return {
    name: "td",
    design(target) {
      const { array, sampleRate, order } = target;
      // Room for every lag between two taps, either way, and for the microphones' responses to die away.
      const size = transformSizeOf(target, Math.max(2 * (taps - 1), tapCountOf(target)));
      const table = tabulateResponse(array, sampleRate / size, size / 2 + 1);
      const [inputs, outputs] = [table.microphoneCount, channelCountOf(order)];
      checkMemory(inputs * (size * (2 * inputs + outputs) + taps * outputs), taps, inputs);
      const directions = directionsFor(array, settings);
      const { gram, inverse, cross } = normalSpectraOf({ table, directions, order, regularisation });

      const shape = { signals: inputs, taps, size };
      const system = createToeplitzProduct(gram, shape);
      const preconditioner = createToeplitzProduct(inverse, shape);
      const coefficients = new Float32Array(outputs * inputs * taps);
      for (let output = 0; output < outputs; output++) {
        const wanted = delayedCorrelationOf(cross, output, delay, shape);
        coefficients.set(solveByConjugateGradients(system, preconditioner, wanted), output * inputs * taps);
      }
      return { inputs, outputs, taps, delay, sampleRate, coefficients };
    },
  };
}

function normalSpectraOf(problem: LeastSquaresProblem): NormalSpectra {
  const { table, directions, order, regularisation } = problem;
  const { bins, microphoneCount } = table;
  const [gram, inverse, cross] = [microphoneCount, microphoneCount, channelCountOf(order)].map(
    (rows) => new Float32Array(2 * bins * rows * microphoneCount),
  );
  for (const picked of binGroupsOf(problem)) {
    const workspace = new Workspace();
    const steering = createSteering(table, workspace, picked);
    const { coherence, crossCovariance } = diffuseFieldOf(steering, directions, order, workspace);
    add(coherence.diagonal.real, coherence.diagonal.real, regularisation);
    copyBins(gram, picked[0], coherence.transposed);
    invert(coherence);
    copyBins(inverse, picked[0], coherence.transposed);
    copyBins(cross, picked[0], crossCovariance);
  }
  return { gram, inverse, cross };
}

function copyBins(out: Float32Array, firstBin: number, matrices: Matrices): void {
  const { bins, rows, columns, heap } = matrices;
  let to = 2 * firstBin * rows * columns;
  for (let bin = 0; bin < bins; bin++) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const from = matrices.indexOf(bin, row, column);
        out[to++] = heap.floats[from];
        out[to++] = heap.floats[from + LANES];
      }
    }
  }
}

/** Gᵀy as [microphone][tap], where y is one SN3D channel's impulse at `delay`. */
function delayedCorrelationOf(cross: Float32Array, channel: number, delay: number, shape: ToeplitzShape): Float64Array {
  const { signals, taps, size } = shape;
  const bins = size / 2 + 1;
  const spectra = new Float64Array(2 * bins * signals);
  for (let bin = 0; bin < bins; bin++) {
    const angle = (-2 * Math.PI * bin * delay) / size;
    const [re, im] = [Math.cos(angle), Math.sin(angle)].map((part) => part * n3dToSn3d(channel));
    const row = cross.subarray((bin * cross.length) / bins + 2 * channel * signals);
    for (let at = 0; at < 2 * signals; at += 2) {
      spectra[2 * bin * signals + at] = re * row[at] - im * row[at + 1];
      spectra[2 * bin * signals + at + 1] = re * row[at + 1] + im * row[at];
    }
  }
  const correlation = new Float64Array(signals * taps);
  createTruncatedInverse(shape)(correlation, spectra);
  return correlation;
}
