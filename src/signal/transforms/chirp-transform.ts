import { createComplexFft } from "./fft.js";

/**
 * The spectrum [bin][re, im] of `taps` samples at any even spacing of frequencies, `step` cycles a sample apart, by
 * Bluestein's identity 2nk = n² + k² − (k − n)². The next call overwrites the result.
 */
export function createChirpTransform(
  taps: number,
  bins: number,
  step: number,
): (samples: ArrayLike<number>) => Float64Array {
  const size = 2 ** Math.ceil(Math.log2(taps + bins));
  const transform = createComplexFft(size);
  const phases = Float64Array.from({ length: Math.max(taps, bins) }, (_, n) => Math.PI * step * n * n);
  const cosines = phases.map(Math.cos);
  const sines = phases.map(Math.sin);
  const [signal, chirp, product, result] = Array.from({ length: 4 }, () => new Float64Array(2 * size));
  for (let lag = 1 - taps; lag < bins; lag++) {
    signal[2 * ((lag + size) % size)] = cosines[Math.abs(lag)] / size;
    signal[2 * ((lag + size) % size) + 1] = sines[Math.abs(lag)] / size;
  }
  transform(chirp, signal);
  signal.fill(0);
  const spectrum = new Float64Array(2 * bins);

  return (samples) => {
    for (let n = 0; n < taps; n++) {
      signal[2 * n] = samples[n] * cosines[n];
      signal[2 * n + 1] = -samples[n] * sines[n];
    }
    transform(product, signal);
    // The inverse transform is the forward one between two conjugations.
    for (let at = 0; at < 2 * size; at += 2) {
      const re = product[at] * chirp[at] - product[at + 1] * chirp[at + 1];
      product[at + 1] = -(product[at] * chirp[at + 1] + product[at + 1] * chirp[at]);
      product[at] = re;
    }
    transform(result, product);
    for (let bin = 0; bin < bins; bin++) {
      spectrum[2 * bin] = result[2 * bin] * cosines[bin] - result[2 * bin + 1] * sines[bin];
      spectrum[2 * bin + 1] = -result[2 * bin + 1] * cosines[bin] - result[2 * bin] * sines[bin];
    }
    return spectrum;
  };
}
