// Products with a symmetric block Toeplitz matrix, through the FFT and in double precision.
import { createRealFft } from "../../signal/transforms/fft.js";
import type { Operator } from "./conjugate-gradients.js";

export interface ToeplitzShape {
  /** Signals in a vector, which is [signal][tap]. */
  readonly signals: number;
  readonly taps: number;
  /** The length of the transform: a power of two, and at least `taps`. */
  readonly size: number;
}

/**
 * `symbol` is the transform of the blocks: a Hermitian matrix in each of size / 2 + 1 bins, as
 * [bin][row][column][re, im]. Only its lower triangle is read, so that rounding cannot break the symmetry.
 */
export function createToeplitzProduct(symbol: Float32Array, shape: ToeplitzShape): Operator {
  const { signals, taps, size } = shape;
  const bins = size / 2 + 1;
  const fourier = createRealFft(size);
  const invert = createTruncatedInverse(shape);
  const [given, product] = [0, 1].map(() => new Float64Array(2 * bins * signals));

  return (out, vector) => {
    for (let signal = 0; signal < signals; signal++) {
      const spectrum = fourier.forwardReusing(vector.subarray(signal * taps, (signal + 1) * taps));
      for (let bin = 0; bin < bins; bin++) {
        given[2 * (bin * signals + signal)] = spectrum[2 * bin];
        given[2 * (bin * signals + signal) + 1] = spectrum[2 * bin + 1];
      }
    }
    for (let bin = 0; bin < bins; bin++) multiplyHermitian(product, symbol, given, bin, signals);
    invert(out, product);
  };
}

/** From spectra as [bin][signal][re, im] to the first taps of each real signal, as [signal][tap]. */
export function createTruncatedInverse({
  signals,
  taps,
  size,
}: ToeplitzShape): (out: Float64Array, spectra: Float64Array) => void {
  const fourier = createRealFft(size);
  const spectrum = new Float64Array(size + 2);
  return (out, spectra) => {
    for (let signal = 0; signal < signals; signal++) {
      for (let bin = 0; bin <= size / 2; bin++) {
        spectrum[2 * bin] = spectra[2 * (bin * signals + signal)];
        spectrum[2 * bin + 1] = spectra[2 * (bin * signals + signal) + 1];
      }
      out.set(fourier.inverse(spectrum).subarray(0, taps), signal * taps);
    }
  };
}

function multiplyHermitian(
  out: Float64Array,
  matrices: Float32Array,
  vectors: Float64Array,
  bin: number,
  rows: number,
): void {
  const first = 2 * bin * rows;
  for (let row = 0; row < rows; row++) {
    const own = first + 2 * row;
    const ownRe = vectors[own];
    const ownIm = vectors[own + 1];
    let element = own * rows;
    let sumRe = 0;
    let sumIm = 0;
    for (let other = first; other < own; other += 2, element += 2) {
      const re = matrices[element];
      const im = matrices[element + 1];
      sumRe += re * vectors[other] - im * vectors[other + 1];
      sumIm += re * vectors[other + 1] + im * vectors[other];
      out[other] += re * ownRe + im * ownIm;
      out[other + 1] += re * ownIm - im * ownRe;
    }
    out[own] = sumRe + matrices[element] * ownRe;
    out[own + 1] = sumIm + matrices[element] * ownIm;
  }
}
