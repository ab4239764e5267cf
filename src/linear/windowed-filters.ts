// From an encoder's matrix in each frequency bin to causal FIR filters.
import { radiusOf } from "../array/extent.js";
import { SPEED_OF_SOUND } from "../array/response.js";
import { scale } from "../kernels/elementwise.js";
import { createFourier } from "../kernels/fourier.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { n3dToSn3d } from "../math/harmonics.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";
import type { DesignTarget } from "./linear-encoder.js";

const FEWEST_TAPS = 16;

/**
 * The first power of two that lasts `seconds`, or more for a large array: the flat middle of the window must hold
 * twice the time that sound takes between the origin and a microphone, either way.
 */
export function tapCountOf({ array, sampleRate }: DesignTarget, seconds: number): number {
  const samples = sampleRate * Math.max(seconds, (8 * radiusOf(array)) / SPEED_OF_SOUND);
  return Math.max(FEWEST_TAPS, 2 ** Math.ceil(Math.log2(samples)));
}

/** A Tukey window: flat over its middle half, with raised-cosine ends. */
function taperOf(taps: number): Float32Array {
  return Float32Array.from({ length: taps }, (_, tap) => {
    const rise = Math.min(1, (4 * Math.min(tap, taps - tap)) / taps);
    return Math.sin((Math.PI / 2) * rise) ** 2;
  });
}

/**
 * `spectra` is [N3D channel × microphone] in taps / 2 + 1 bins from 0 Hz to half the sample rate.
 * The filters give SN3D, with a modelling delay of half their length.
 */
export function windowedFiltersOf(spectra: Matrices, sampleRate: number, workspace: Workspace): FilterMatrix {
  const { bins, rows: outputs, columns: inputs } = spectra;
  const delay = bins - 1;
  const taps = 2 * delay;
  const synthesise = createFourier(taperOf(taps), workspace).createSynthesis(inputs);
  // A delay of half the length negates every other bin.
  const signs = workspace.reals(bins).assign((bin) => (bin % 2 === 0 ? 1 : -1));
  const delayed = workspace.matrices(bins, inputs);
  const silence = workspace.matricesLike(delayed);
  const half = workspace.floats(inputs * delay);
  const coefficients = new Float32Array(outputs * inputs * taps);

  for (let output = 0; output < outputs; output++) {
    scale(delayed, spectra.transposed.column(output), signs);
    scale(delayed, delayed, n3dToSn3d(output));
    // Overlap-add gives a frame's first half at once, and its second half with the next frame.
    for (const [part, frame] of [delayed, silence].entries()) {
      synthesise(half, frame);
      for (let input = 0; input < inputs; input++) {
        const samples = half.values.subarray(input * delay, (input + 1) * delay);
        coefficients.set(samples, (output * inputs + input) * taps + part * delay);
      }
    }
  }
  return { inputs, outputs, taps, delay, sampleRate, coefficients };
}
