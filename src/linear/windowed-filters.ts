// From an encoder's matrix in each frequency bin to causal FIR filters.
import { radiusInAirOf } from "../array/extent.js";
import { SPEED_OF_SOUND } from "../array/response/response.js";
import { createFourier } from "../kernels/audio/fourier.js";
import { scale } from "../kernels/elementwise.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { n3dToSn3d } from "../math/harmonics.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";
import { FEWEST_TAPS } from "./design-size.js";
import type { DesignTarget } from "./linear-encoder.js";

/** Longer filters follow a design further into the bass, and delay the sound by half their length. */
const FILTER_SECONDS = 0.02;

/**
 * The first power of two that lasts `seconds`, or more for a large array: the flat middle of the window must hold
 * twice the time that sound takes between the origin and a microphone, either way.
 */
export function tapCountOf({ array, sampleRate }: DesignTarget, seconds = FILTER_SECONDS): number {
  const samples = sampleRate * Math.max(seconds, (8 * radiusInAirOf(array)) / SPEED_OF_SOUND);
  return Math.max(FEWEST_TAPS, 2 ** Math.ceil(Math.log2(samples)));
}

/** The length of a transform that holds `taps`, and the time that sound takes to cross the array. */
export function transformSizeOf(target: DesignTarget, taps: number): number {
  return Math.max(tapCountOf(target, 0), 2 ** Math.ceil(Math.log2(taps)));
}

/** A Tukey window of `taps` in the middle of `size` samples: flat over its middle half, with raised-cosine ends. */
function taperOf(taps: number, size: number): Float32Array {
  return Float32Array.from({ length: size }, (_, sample) => {
    const rise = Math.min(1, Math.max(0, 2 - (4 * Math.abs(sample - size / 2)) / taps));
    return Math.sin((Math.PI / 2) * rise) ** 2;
  });
}

/**
 * `spectra` is [N3D channel × microphone] in 2ⁿ + 1 bins from 0 Hz to half the sample rate, for at most 2ⁿ⁺¹ taps.
 * The filters give SN3D, with a modelling delay of half their length.
 */
export function windowedFiltersOf(
  spectra: Matrices,
  sampleRate: number,
  workspace: Workspace,
  taps = 2 * (spectra.bins - 1),
): FilterMatrix {
  const { bins, rows: outputs, columns: inputs } = spectra;
  const middle = bins - 1;
  const delay = Math.floor(taps / 2);
  const synthesise = createFourier(taperOf(taps, 2 * middle), workspace).createSynthesis(inputs);
  // A delay of half the length negates every other bin.
  const signs = workspace.reals(bins).assign((bin) => (bin % 2 === 0 ? 1 : -1));
  const delayed = workspace.matrices(bins, inputs);
  const silence = workspace.matricesLike(delayed);
  const half = workspace.floats(inputs * middle);
  const coefficients = new Float32Array(outputs * inputs * taps);

  for (let output = 0; output < outputs; output++) {
    scale(delayed, spectra.transposed.column(output), signs);
    scale(delayed, delayed, n3dToSn3d(output));
    // Overlap-add gives a frame's first half at once, and its second half with the next frame.
    for (const [part, frame] of [delayed, silence].entries()) {
      synthesise(half, frame);
      for (let input = 0; input < inputs; input++) {
        const [from, to] = part === 0 ? [middle - delay, middle] : [0, taps - delay];
        const samples = half.values.subarray(input * middle + from, input * middle + to);
        coefficients.set(samples, (output * inputs + input) * taps + part * delay);
      }
    }
  }
  return { inputs, outputs, taps, delay, sampleRate, coefficients };
}
