// The MagLS solution as short FIR filters.

import { maglsOf } from "../array/magls.js";
import type { MeasuredArray } from "../array/measured/measured.js";
import { tabulateEars } from "../array/response/ear-table.js";
import { Workspace } from "../kernels/workspace.js";
import { n3dToSn3d } from "../math/harmonics.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";
import { createRealFft } from "../signal/transforms/fft.js";

/** The filters last at least this long. Longer ones follow narrower notches, and cost more to run. */
const SECONDS = 0.005;
/** The part of the filters before their centre. Less cuts latency, and the early ringing of the magnitude fit. */
const DELAY_SHARE = 3 / 8;

/** From AmbiX (ACN, SN3D) to the left and the right ear. */
export function decoderFiltersOf(hrtf: MeasuredArray, order: number, sampleRate: number): FilterMatrix {
  const taps = 2 ** Math.ceil(Math.log2(SECONDS * sampleRate));
  const delay = DELAY_SHARE * taps;
  const decoder = maglsOf(tabulateEars(hrtf, sampleRate / taps, taps / 2 + 1), order, new Workspace());
  const { rows: outputs, columns: inputs } = decoder;
  const window = windowOf(taps, delay);

  const fft = createRealFft(taps);
  const spectrum = new Float64Array(taps + 2);
  const coefficients = new Float32Array(outputs * inputs * taps);
  for (let ear = 0; ear < outputs; ear++) {
    for (let channel = 0; channel < inputs; channel++) {
      for (let bin = 0; bin < decoder.bins; bin++) {
        spectrum[2 * bin] = decoder.real.get(bin, ear, channel) / n3dToSn3d(channel);
        spectrum[2 * bin + 1] = decoder.imaginary.get(bin, ear, channel) / n3dToSn3d(channel);
      }
      const response = fft.inverse(spectrum);
      const filter = window.map((gain, tap) => gain * response[(tap + taps - delay) % taps]);
      coefficients.set(filter, (ear * inputs + channel) * taps);
    }
  }
  return { inputs, outputs, taps, delay, sampleRate, coefficients };
}

/** Flat, but for raised cosines over the outer third of the taps on each side of `centre`. */
function windowOf(taps: number, centre: number): Float32Array {
  return Float32Array.from({ length: taps }, (_, tap) => {
    const rise = Math.min(1, (3 * tap) / centre, (3 * (taps - tap)) / (taps - centre));
    return Math.sin((Math.PI / 2) * rise) ** 2;
  });
}
