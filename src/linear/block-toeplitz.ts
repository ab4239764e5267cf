// Products with a symmetric block Toeplitz matrix, through the FFT and in double precision.
import FFT from "fft.js";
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
  const fourier = new FFT(size);
  const invert = createTruncatedInverse(shape);
  const padded = new Float64Array(size);
  const spectrum = new Float64Array(2 * size);
  const [given, product] = [0, 1].map(() => new Float64Array(2 * bins * signals));

  return (out, vector) => {
    for (let signal = 0; signal < signals; signal++) {
      padded.set(vector.subarray(signal * taps, (signal + 1) * taps));
      fourier.realTransform(spectrum, padded);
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
  const fourier = new FFT(size);
  const folded = new Float64Array(size);
  const transformed = new Float64Array(2 * size);
  // By way of the Hartley transform, re − im, which is its own inverse and needs only a real FFT.
  return (out, spectra) => {
    for (let signal = 0; signal < signals; signal++) {
      folded[0] = spectra[2 * signal];
      folded[size / 2] = spectra[size * signals + 2 * signal];
      for (let bin = 1; bin < size / 2; bin++) {
        const at = 2 * (bin * signals + signal);
        folded[bin] = spectra[at] - spectra[at + 1];
        folded[size - bin] = spectra[at] + spectra[at + 1];
      }
      fourier.realTransform(transformed, folded);
      fourier.completeSpectrum(transformed);
      for (let tap = 0; tap < taps; tap++) {
        out[signal * taps + tap] = (transformed[2 * tap] - transformed[2 * tap + 1]) / size;
      }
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
