// The relative responses in the direct sound of some claps from one direction, before the room answers.
import { createSpectrumSampler } from "../signal/transforms/spectrum-sampler.js";
import type { Clap } from "./claps.js";
import { delayed, innerProductOf, meanOf, powerOf, type Snapshot, type Spectra } from "./snapshot.js";

export interface Hearing extends Snapshot {
  /** [frequency] The power of the direct sound in all microphones, on any scale. */
  readonly powers: readonly number[];
  /** [frequency] Likewise, of the room's answer to them. */
  readonly reverberation: readonly number[];
}

/** Seconds from the onset. A later end resolves more of the device, and lets in the floor and the walls. */
const WINDOW = { start: -0.0012, open: -0.0004, closing: 0.002, end: 0.0045 };
/** Bins within this share of a frequency are pooled with it. More is steadier, and blurs resonances. */
const POOLED_SHARE = 0.04;
const POWER_ITERATIONS = 6;

/** `leads` are the seconds by which each microphone is expected to be early. `hertz` rises evenly from 0. */
export function directSoundOf(
  claps: readonly Clap[],
  leads: readonly number[],
  sampleRate: number,
  hertz: readonly number[],
): Omit<Hearing, "direction"> {
  const transform = createSpectrumSampler(claps[0].samples[0].length, hertz.length, hertz[1] / sampleRate);
  const first = Math.max(...leads);
  const aligned = claps.map(({ samples, onset, power }) => {
    // Each window moves with the wave, so that every microphone gives the same part of the clap.
    const spectra = samples.map((channel, microphone) => {
      const arrival = onset / sampleRate + first - leads[microphone];
      const offset = meanOf([...channel.subarray(0, Math.max(1, onset + WINDOW.open * sampleRate))]);
      const windowed = channel.map((each, at) => (each - offset) * windowAt(at / sampleRate - arrival));
      return transform(windowed).map((part) => part / Math.sqrt(power));
    });
    return delayed(spectra, leads, hertz);
  });
  const principal = leads.map(() => new Float64Array(2 * hertz.length));
  for (const bin of hertz.keys()) {
    const reach = Math.max(1, Math.round(POOLED_SHARE * bin));
    const near = aligned.flatMap((spectra) =>
      [...hertz.keys()]
        // Microphones pass nothing at 0 Hz.
        .slice(Math.max(1, bin - reach), bin + reach + 1)
        .map((other) => spectra.map((spectrum) => spectrum.subarray(2 * other, 2 * other + 2))),
    );
    for (const [microphone, value] of principalOf(near).entries()) principal[microphone].set(value, 2 * bin);
  }
  const advances = leads.map((lead) => -lead);
  return {
    heard: delayed(principal, advances, hertz),
    powers: hertz.map((_, bin) => meanOf(aligned.map((spectra) => powerOf(spectra, bin)))),
    reverberation: hertz.map((_, bin) => meanOf(claps.map(({ reverberation, power }) => reverberation[bin] / power))),
  };
}

function windowAt(seconds: number): number {
  const { start, open, closing, end } = WINDOW;
  const share = Math.min(1, (seconds - start) / (open - start), (end - seconds) / (end - closing));
  return share > 0 ? Math.sin((Math.PI / 2) * share) ** 2 : 0;
}

/** The unit vector that explains most of `vectors`, each of one frequency: the first eigenvector of Σ x xᴴ. */
function principalOf(vectors: readonly Spectra[]): Spectra {
  let principal = vectors.reduce((best, each) => (powerOf(each, 0) > powerOf(best, 0) ? each : best));
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const sum = principal.map(() => new Float64Array(2));
    for (const vector of vectors) {
      const { re, im } = innerProductOf(vector, principal, 0);
      for (let microphone = 0; microphone < sum.length; microphone++) {
        sum[microphone][0] += vector[microphone][0] * re - vector[microphone][1] * im;
        sum[microphone][1] += vector[microphone][0] * im + vector[microphone][1] * re;
      }
    }
    const length = Math.sqrt(powerOf(sum, 0)) || 1;
    for (const value of sum) for (const part of [0, 1]) value[part] /= length;
    principal = sum;
  }
  return principal;
}
