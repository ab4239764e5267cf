import { createResonator } from "./resonator.js";
import { EIGHTH_SECONDS, forEachStep, type Track } from "./track.js";

/** Band-passed noise that swells and dies away. */
interface Burst {
  readonly centreHz: number;
  readonly bandwidthHz: number;
  readonly attackSeconds: number;
  readonly decaySeconds: number;
}

const SHAKE: Burst = { centreHz: 4500, bandwidthHz: 3500, attackSeconds: 0.012, decaySeconds: 0.025 };
const CLAP: Burst = { centreHz: 1400, bandwidthHz: 1500, attackSeconds: 0.0005, decaySeconds: 0.012 };

/** The strength of each sixteenth in a beat. */
const SHAKER_ACCENTS = [0.6, 0.3, 1, 0.4];
const CLAP_SPACING_SECONDS = 0.5;

/** A burst is cut after this many decay times, 70 dB down. */
const DECAYS_PER_BURST = 8;

export function playShaker(track: Track): void {
  forEachStep(track, EIGHTH_SECONDS / 2, (step, seconds) => {
    addBurst(track, SHAKE, seconds, SHAKER_ACCENTS[step % SHAKER_ACCENTS.length]);
  });
}

/** Uneven in time, so that two people seldom clap at once. */
export function playClaps(track: Track): void {
  const { random } = track;
  forEachStep(track, CLAP_SPACING_SECONDS, (_, seconds) => {
    addBurst(track, CLAP, seconds + 0.6 * CLAP_SPACING_SECONDS * random.uniform(), 0.7 + 0.3 * random.uniform());
  });
}

function addBurst({ samples, sampleRate, random }: Track, burst: Burst, startSeconds: number, strength: number): void {
  const filter = createResonator(burst.centreHz, burst.bandwidthHz, sampleRate);
  const start = Math.round(startSeconds * sampleRate);
  const attack = burst.attackSeconds * sampleRate;
  const decay = burst.decaySeconds * sampleRate;
  const length = Math.min(DECAYS_PER_BURST * decay, samples.length - start);
  for (let index = 0; index < length; index++) {
    const envelope = Math.min(1, index / attack) * Math.exp(-index / decay);
    samples[start + index] += strength * envelope * filter(2 * random.uniform() - 1);
  }
}
