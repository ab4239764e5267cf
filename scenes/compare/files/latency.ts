// How late an encoding is, by the phase transform of its cross-spectrum with a reference (Knapp and Carter 1976).
import { createRealFft } from "../../../src/signal/transforms/fft.js";

/** Samples to either side: 1.4 s at 48 kHz. */
export const LONGEST_LATENCY = 2 ** 16;
/** The size of an array can explain this much, so it is an error of the encoding and no latency. */
const ARRAY_SECONDS = 0.001;
/** Bins under this share of the mean magnitude count less. Lower lets the rounding in empty bands decide. */
const FLOOR_SHARE = 0.01;
/** A peak is believed from this many times the correlation's RMS. Unrelated noises reach about 6. */
const LEAST_PROMINENCE = 12;
/** A latency must fit this many times better than none. A held note fits about as well at each of its periods. */
const LEAST_ADVANTAGE = 2;

export interface Match {
  /** Samples by which the encoding is late. */
  readonly lag: number;
  /** Whether the lag is too long for the array to have caused it. */
  readonly isLatency: boolean;
  readonly isInverted: boolean;
}

/** Judged around the reference's largest sample. Nothing if the two are not alike at any lag. */
export function matchOf(reference: Float32Array, encoded: Float32Array, sampleRate: number): Match | undefined {
  const length = Math.min(3 * LONGEST_LATENCY, Math.max(reference.length, encoded.length));
  const loudest = largestIn(reference);
  const first = Math.max(0, Math.min(loudest - LONGEST_LATENCY, reference.length - length));
  const reach = Math.min(LONGEST_LATENCY, length - 1);
  const size = 2 ** Math.ceil(Math.log2(Math.max(4, length + reach)));
  const fft = createRealFft(size);
  const [a, b] = [reference, encoded].map((samples) => fft.forward(samples.subarray(first, first + length)));

  const magnitudes = new Float64Array(size / 2 + 1);
  for (let bin = 0; bin < magnitudes.length; bin++) {
    const [re, im] = [2 * bin, 2 * bin + 1];
    [b[re], b[im]] = [b[re] * a[re] + b[im] * a[im], b[im] * a[re] - b[re] * a[im]];
    magnitudes[bin] = Math.hypot(b[re], b[im]);
  }
  const floor = (FLOOR_SHARE * magnitudes.reduce((total, value) => total + value)) / magnitudes.length;
  if (floor === 0) return undefined;
  const circular = fft.inverse(b.map((value, at) => value / (magnitudes[at >> 1] + floor)));
  const correlation = Float32Array.from({ length: 2 * reach + 1 }, (_, at) => circular[(at - reach + size) % size]);

  const near = Math.min(reach, Math.round(ARRAY_SECONDS * sampleRate));
  const nearest = reach - near + largestIn(correlation.subarray(reach - near, reach + near + 1));
  const highest = largestIn(correlation);
  const isLatency = Math.abs(correlation[highest]) > LEAST_ADVANTAGE * Math.abs(correlation[nearest]);
  const best = isLatency ? highest : nearest;
  const rms = Math.sqrt(correlation.reduce((total, value) => total + value * value, 0) / correlation.length);
  if (Math.abs(correlation[highest]) < LEAST_PROMINENCE * rms) return undefined;
  return { lag: best - reach, isLatency, isInverted: correlation[best] < 0 };
}

function largestIn(values: Float32Array): number {
  let largest = 0;
  for (let at = 1; at < values.length; at++) if (Math.abs(values[at]) > Math.abs(values[largest])) largest = at;
  return largest;
}
