// Turns transfer functions, at any rising frequencies, into impulse responses.
import { InputError } from "../../input-error.js";
import { createChirpTransform } from "../../signal/transforms/chirp-transform.js";

/** Of frequencies that are not evenly spaced, no finer step is kept, in hertz. Finer makes longer responses. */
const FINEST_UNEVEN_STEP_HZ = 25;
/** Frequencies that are stored rounded still count as evenly spaced within this share of a step. */
const STEP_TOLERANCE = 0.02;
/** The share of the taps that lies before the peak. A transfer function may well start before time 0. */
const LEAD_SHARE = 0.4;

export interface Inversion {
  /** Writes one period of the response whose values start at `first` in `real` and `imaginary`. */
  write(out: Float32Array, real: ArrayLike<number>, imaginary: ArrayLike<number>, first: number): void;
}

/** Checks `frequencies`, and says how long their responses are. */
export function tapsFor(frequencies: readonly number[], label: string): number {
  const steps = frequencies.slice(1).map((hertz, index) => hertz - frequencies[index]);
  const least = steps.reduce((smallest, step) => Math.min(smallest, step), Infinity);
  if (steps.length < 3 || !(least > 0) || frequencies[0] < 0) {
    throw new InputError(`${label}: N must list at least 4 frequencies in hertz, rising. Export the whole band.`);
  }
  const span = frequencies[steps.length] - frequencies[0];
  const mean = span / steps.length;
  const step = least > (1 - STEP_TOLERANCE) * mean ? mean : Math.max(least, FINEST_UNEVEN_STEP_HZ);
  return 2 * Math.max(2, Math.round(frequencies[steps.length] / step));
}

/**
 * The responses' rate is twice the highest frequency. Between the frequencies, magnitude and phase are interpolated.
 * Below them, the phase runs to 0 at 0 Hz.
 */
export function createInversion(frequencies: readonly number[], taps: number): Inversion {
  const sampleRate = 2 * frequencies[frequencies.length - 1];
  const transform = createChirpTransform(taps, taps, 1 / taps);
  const hartley = new Float64Array(taps);
  return {
    write(out, real, imaginary, first) {
      let lower = { hertz: 0, magnitude: Math.hypot(real[first], imaginary[first]), phase: 0 };
      let slope = 0;
      let bin = 0;
      for (const [index, hertz] of frequencies.entries()) {
        const [re, im] = [real[first + index], imaginary[first + index]];
        const span = hertz - lower.hertz;
        // The phase is unwrapped about the delay so far, since a wide step can turn it by more than half a cycle.
        const angle = Math.atan2(im, re);
        const phase = angle + 2 * Math.PI * Math.round((lower.phase + slope * span - angle) / (2 * Math.PI));
        const magnitude = Math.sqrt(re * re + im * im);
        for (; bin <= taps / 2 && (bin * sampleRate) / taps <= hertz * (1 + 1e-9); bin++) {
          const share = span > 0 ? ((bin * sampleRate) / taps - lower.hertz) / span : 1;
          const size = lower.magnitude + share * (magnitude - lower.magnitude);
          const turn = lower.phase + share * (phase - lower.phase);
          const odd = bin === 0 || bin === taps / 2 ? 0 : Math.sin(turn);
          hartley[bin] = size * (Math.cos(turn) - odd);
          hartley[(taps - bin) % taps] = size * (Math.cos(turn) + odd);
        }
        slope = hertz > 0 ? phase / hertz : 0;
        lower = { hertz, magnitude, phase };
      }
      // The Hartley transform, real part less imaginary part, is its own inverse.
      const spectrum = transform(hartley);
      for (let tap = 0; tap < taps; tap++) out[tap] = (spectrum[2 * tap] - spectrum[2 * tap + 1]) / taps;
    },
  };
}

/** Turns all the periodic responses by one number of taps, so that none wraps around its ends. */
export function centreResponses(responses: Float32Array, taps: number): void {
  const energy = new Float64Array(taps);
  for (let at = 0; at < responses.length; at++) energy[at % taps] += responses[at] ** 2;
  const peak = energy.reduce((best, value, tap) => (value > energy[best] ? tap : best), 0);
  const start = (peak - Math.round(LEAD_SHARE * taps) + taps) % taps;
  for (let first = 0; first < responses.length; first += taps) {
    const head = responses.slice(first, first + start);
    responses.copyWithin(first, first + start, first + taps);
    responses.set(head, first + taps - start);
  }
}
