// A design holds its maximum gain in each of its bins. Between them the filters can overshoot, where responses jump.

import type { FilterMatrix } from "./filter-matrix.js";
import { createRealFft } from "./transforms/fft.js";

/** The largest factor by which any output amplifies the amplitude of sensor noise, once divided by its `scaleOf`. */
export function peakNoiseGainOf(filters: FilterMatrix, scaleOf: (output: number) => number): number {
  const { inputs, outputs, taps, coefficients } = filters;
  const size = 2 ** Math.ceil(Math.log2(3 * taps));
  const fft = createRealFft(size);
  const powers = new Float64Array(size / 2 + 1);
  let peak = 0;
  for (let output = 0; output < outputs; output++) {
    powers.fill(0);
    for (let first = output * inputs * taps; first < (output + 1) * inputs * taps; first += taps) {
      const spectrum = fft.forwardReusing(coefficients.subarray(first, first + taps));
      for (let bin = 0; bin < powers.length; bin++) powers[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    }
    peak = Math.max(peak, Math.sqrt(powers.reduce((most, power) => Math.max(most, power))) / scaleOf(output));
  }
  return peak;
}
