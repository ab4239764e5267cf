import { radiusInAirOf } from "../../src/array/extent.js";
import type { ArrayGeometry } from "../../src/array/geometry.js";
import type { MeasuredArray } from "../../src/array/measured/measured.js";
import { microphoneCountOf } from "../../src/array/microphone-array.js";
import { type ArrayResponse, responseOf, SPEED_OF_SOUND } from "../../src/array/response/response.js";
import { blendToward, createBlend, tabulateAsMeasured } from "../../src/array/response/response-table.js";
import { spectrumIndexOf } from "../../src/array/response/spectrum-rows.js";
import { LANES } from "../../src/kernels/view.js";
import { multiplySpectra } from "../../src/signal/convolution.js";
import { createRealFft } from "../../src/signal/transforms/fft.js";

/** The shortest frame. A longer one resolves a diffuse field's coherence more finely, and takes longer to prepare. */
const FRAME_SECONDS = 0.02;

/** How many times sound can cross the array within a frame, so that windows barely touch its delays. */
const CROSSINGS_PER_FRAME = 24;

/** How much of a measured response is kept whole. More takes memory in proportion. */
const LONGEST_MEASURED_SECONDS = 0.02;

/** An array's response at the bins of one frame. */
export interface SampledArray {
  readonly microphoneCount: number;
  /** Hertz. */
  readonly sampleRate: number;
  /** Samples; a power of two. */
  readonly frameLength: number;
  /** Hertz, from 0 to half the sample rate. */
  readonly frequencies: Float64Array;
  /** Metres a second, where it is not that of air. */
  readonly speedOfSound?: number;
  readonly response: ArrayResponse;
  /** A spectrum's taps, with the origin's arrival in the middle. Their fades keep the error close to half the rate. */
  tapsOf(spectrum: Float64Array): Float64Array;
}

export function sampleArray(array: ArrayGeometry | MeasuredArray, sampleRate: number): SampledArray {
  const isMeasured = "responses" in array;
  const seconds = isMeasured
    ? 4 * Math.min(array.taps / array.sampleRate, LONGEST_MEASURED_SECONDS)
    : (CROSSINGS_PER_FRAME * 2 * radiusInAirOf(array)) / SPEED_OF_SOUND;
  const frameLength = 2 ** Math.ceil(Math.log2(Math.max(FRAME_SECONDS, seconds) * sampleRate));
  const frequencies = Float64Array.from({ length: frameLength / 2 + 1 }, (_, bin) => (bin * sampleRate) / frameLength);
  const fft = createRealFft(frameLength);
  const fades = Float64Array.from({ length: frameLength }, (_, tap) => {
    const fade = Math.min(1, (4 * Math.min(tap, frameLength - tap)) / frameLength);
    return Math.sin((Math.PI / 2) * fade) ** 2;
  });
  return {
    microphoneCount: microphoneCountOf(array),
    sampleRate,
    frameLength,
    frequencies,
    speedOfSound: isMeasured ? undefined : array.speedOfSound,
    response: isMeasured ? measuredResponseOf(array, frequencies) : responseOf(array, frequencies),
    tapsOf(spectrum) {
      const circular = fft.inverse(spectrum);
      const taps = fades.slice();
      for (let tap = 0; tap < frameLength; tap++) taps[tap] *= circular[tap ^ (frameLength >> 1)];
      return taps;
    },
  };
}

/** [bin][re, im] of a delay with a gain. `frequencies` are evenly spaced from 0. */
export function delaySpectrumOf(frequencies: Float64Array, seconds: number, gain = 1): Float64Array {
  const spectrum = new Float64Array(2 * frequencies.length);
  const turnRe = Math.cos(2 * Math.PI * frequencies[1] * seconds);
  const turnIm = -Math.sin(2 * Math.PI * frequencies[1] * seconds);
  spectrum[0] = gain;
  for (let at = 2; at < spectrum.length; at += 2) {
    spectrum[at] = spectrum[at - 2] * turnRe - spectrum[at - 1] * turnIm;
    spectrum[at + 1] = spectrum[at - 2] * turnIm + spectrum[at - 1] * turnRe;
  }
  return spectrum;
}

function measuredResponseOf(array: MeasuredArray, frequencies: Float64Array): ArrayResponse {
  const table = tabulateAsMeasured(array, frequencies[1], frequencies.length);
  const blend = createBlend();
  return (direction) =>
    Array.from({ length: table.microphoneCount }, (_, microphone) => {
      blendToward(table, microphone, direction, blend);
      const spectrum = new Float64Array(2 * table.bins);
      for (const [slot, weight] of blend.weights.entries()) {
        for (let bin = 0; bin < table.bins; bin++) {
          const at = spectrumIndexOf(table.bins, blend.rows[slot], bin);
          spectrum[2 * bin] += weight * table.spectra[at];
          spectrum[2 * bin + 1] += weight * table.spectra[at + LANES];
        }
      }
      return multiplySpectra(spectrum, spectrum, delaySpectrumOf(frequencies, blend.delaySeconds));
    });
}
