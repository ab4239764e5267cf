// The float64 transforms, for design and measurement. Streaming audio goes through the kernels' own.
import FFT from "fft.js";

/** A float64 transform of real signals. Spectra are [bin][re, im], from 0 Hz to half the sample rate. */
export interface RealFft {
  /** Pads `samples` with zeros. The caller owns the result. */
  forward(samples: ArrayLike<number>): Float64Array;
  /** As `forward`, but the result is overwritten by the next call of any method. */
  forwardReusing(samples: ArrayLike<number>): Float64Array;
  /** The result is overwritten by the next call. */
  inverse(spectrum: Float64Array): Float64Array;
}

/** `size` is a power of two. */
export function createRealFft(size: number): RealFft {
  const fft = new FFT(size);
  const padded = new Float64Array(size);
  const whole = new Float64Array(2 * size);
  const folded = new Float64Array(size);
  const signal = new Float64Array(size);
  const half = whole.subarray(0, size + 2);
  const forwardReusing = (samples: ArrayLike<number>): Float64Array => {
    const fits = samples instanceof Float64Array && samples.length === size;
    if (!fits) padded.fill(0).set(samples);
    fft.realTransform(whole, fits ? samples : padded);
    return half;
  };
  return {
    forward: (samples) => forwardReusing(samples).slice(),
    forwardReusing,
    // By way of the Hartley transform, re − im, which is its own inverse and needs only the faster real transform.
    inverse(spectrum) {
      folded[0] = spectrum[0];
      folded[size / 2] = spectrum[size];
      for (let bin = 1; bin < size / 2; bin++) {
        folded[bin] = spectrum[2 * bin] - spectrum[2 * bin + 1];
        folded[size - bin] = spectrum[2 * bin] + spectrum[2 * bin + 1];
      }
      fft.realTransform(whole, folded);
      signal[0] = whole[0] / size;
      signal[size / 2] = whole[size] / size;
      for (let index = 1; index < size / 2; index++) {
        signal[index] = (whole[2 * index] - whole[2 * index + 1]) / size;
        signal[size - index] = (whole[2 * index] + whole[2 * index + 1]) / size;
      }
      return signal;
    },
  };
}

/** The forward transform of `size` complex numbers, a power of two. Both arrays are [index][re, im], and are distinct. */
export function createComplexFft(size: number): (spectrum: Float64Array, signal: Float64Array) => void {
  const fft = new FFT(size);
  return (spectrum, signal) => fft.transform(spectrum, signal);
}
