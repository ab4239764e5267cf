// The rows of a measured array's table. With each microphone's lead taken out, what is left of a response changes
// slowly with direction, so it can be interpolated.
import { dot } from "../math/direction.js";
import { type Triangulation, triangulate } from "../math/triangulation.js";
import { createChirpTransform } from "../signal/chirp-transform.js";
import type { MeasuredArray } from "./measured.js";
import { fitArrivals, impulseResponseOf, sharedGainOf } from "./measured-fit.js";
import { holeWeightsOf, measuredGridOf } from "./measured-grid.js";

/** Of half its sample rate, the share that a set is trusted to when the table goes higher: its filter takes the rest. */
const TRUSTED_SHARE = 0.9;
/** Measurements with less than this share of the largest weight are left out of a hole, which saves time. */
const LEAST_HOLE_SHARE = 0.03;

export interface MeasuredRows {
  readonly rowCount: number;
  /** [direction of the triangulation][microphone][bin][re, im] */
  readonly spectra: Float32Array;
  readonly leads: Float64Array;
  readonly triangulation: Triangulation;
}

/** Without the delay and gain that all responses share. Above the set's band, each row keeps its last value. */
export function measuredRowsOf(array: MeasuredArray, binHz: number, bins: number): MeasuredRows {
  const { microphoneCount, sampleRate } = array;
  const { kept, added } = measuredGridOf(array.directions);
  const { sharedDelay, leads } = fitArrivals(array, kept);
  const gain = 1 / (sharedGainOf(array, kept) || 1);
  const isCovered = (bins - 1.5) * binHz <= sampleRate / 2;
  const known = isCovered ? bins : Math.floor((TRUSTED_SHARE * sampleRate) / 2 / binHz) + 1;
  const transform = createChirpTransform(array.taps, known, binHz / sampleRate);

  const rowCount = (kept.length + added.length) * microphoneCount;
  const spectra = new Float32Array(2 * bins * rowCount);
  const stride = 2 * bins * microphoneCount;
  for (const [place, direction] of kept.entries()) {
    for (const [microphone, lead] of leads.entries()) {
      const stated = array.delays?.[direction * microphoneCount + microphone] ?? 0;
      const advance = sharedDelay - dot(lead, array.directions[direction]) - stated;
      const first = place * stride + 2 * bins * microphone;
      const spectrum = transform(impulseResponseOf(array, direction, microphone));
      writeRow(spectra.subarray(first, first + 2 * bins), spectrum, gain, 2 * Math.PI * binHz * advance);
    }
  }

  const measured = kept.map((index) => array.directions[index]);
  for (const [index, direction] of added.entries()) {
    fillHole(spectra, (kept.length + index) * stride, stride, holeWeightsOf(direction, measured));
  }
  const triangulation = triangulate([...measured, ...added]);
  return { rowCount, spectra, leads: Float64Array.from(leads.flat()), triangulation };
}

/** `binPhase` is the turn per bin, in radians. */
function writeRow(row: Float32Array, spectrum: Float64Array, gain: number, binPhase: number): void {
  const turnRe = Math.cos(binPhase);
  const turnIm = Math.sin(binPhase);
  let re = gain;
  let im = 0;
  for (let at = 0; at < spectrum.length; at += 2) {
    row[at] = spectrum[at] * re - spectrum[at + 1] * im;
    row[at + 1] = spectrum[at] * im + spectrum[at + 1] * re;
    const turned = re * turnRe - im * turnIm;
    im = re * turnIm + im * turnRe;
    re = turned;
  }
  for (let at = spectrum.length; at < row.length; at++) row[at] = row[at - 2];
}

/** A weighted mean of the measured rows, raised to their mean magnitude so that unlike phases leave no dull spot. */
function fillHole(spectra: Float32Array, first: number, stride: number, weights: readonly number[]): void {
  const least = LEAST_HOLE_SHARE * Math.max(...weights);
  const magnitudes = new Float64Array(stride / 2);
  let total = 0;
  for (const [place, weight] of weights.entries()) {
    if (weight < least) continue;
    total += weight;
    for (let at = 0; at < stride; at += 2) {
      const re = weight * spectra[place * stride + at];
      const im = weight * spectra[place * stride + at + 1];
      spectra[first + at] += re;
      spectra[first + at + 1] += im;
      magnitudes[at >> 1] += Math.sqrt(re * re + im * im);
    }
  }
  for (let at = 0; at < stride; at += 2) {
    const factor =
      magnitudes[at >> 1] / total / (Math.sqrt(spectra[first + at] ** 2 + spectra[first + at + 1] ** 2) || 1);
    spectra[first + at] *= factor;
    spectra[first + at + 1] *= factor;
  }
}
