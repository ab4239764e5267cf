import { createChirpTransform } from "./chirp-transform.js";
import { createRealFft } from "./fft.js";

/** Beyond this many times the taps and bins together, one FFT is no quicker than the chirp transform. */
const LONGEST_FFT = 8;

/** As `createChirpTransform`, but several times as fast where the bins are those of an FFT. */
export function createSpectrumSampler(
  taps: number,
  bins: number,
  step: number,
): (samples: ArrayLike<number>) => Float64Array {
  const size = 2 ** Math.round(Math.log2(1 / step));
  const fits = Math.abs(size * step - 1) < 1e-12 && size >= 8 && size <= LONGEST_FFT * (taps + bins);
  if (!fits || bins > size / 2 + 1) return createChirpTransform(taps, bins, step);
  const fft = createRealFft(size);
  const folded = new Float64Array(size);
  return (samples) => {
    folded.fill(0);
    for (let tap = 0; tap < taps; tap++) folded[tap & (size - 1)] += samples[tap];
    return fft.forwardReusing(folded).subarray(0, 2 * bins);
  };
}
