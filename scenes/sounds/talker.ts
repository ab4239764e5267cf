import { createResonator } from "./resonator.js";
import type { Track } from "./track.js";

/** Round figures, in hertz, for the first four formants of the vowels in "father", "bed", "see", "law" and "too". */
const VOWELS = [
  [750, 1150, 2500, 3500],
  [550, 1800, 2500, 3600],
  [300, 2250, 3000, 3700],
  [550, 850, 2450, 3400],
  [320, 850, 2300, 3300],
];
const FORMANT_GAINS = [1, -0.6, 0.35, -0.2];
const FORMANT_BANDWIDTHS_HZ = [90, 110, 160, 220];

const HISS = { share: 0.35, seconds: 0.06, centreHz: 5000, bandwidthHz: 3000, gain: 0.06 };

/** Wordless speech: gliding syllables with a hiss before some, in phrases. The seed picks the voice and the rhythm. */
export function playTalker(track: Track): void {
  const { samples, sampleRate, random } = track;
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const span = (start: number, seconds: number): Float32Array =>
    samples.subarray(start, start + Math.round(seconds * sampleRate));
  const voiceHz = between(105, 210);
  let start = 0;
  while (start < samples.length) {
    if (random.uniform() < HISS.share) start += writeHiss(span(start, HISS.seconds), track);
    const vowel = VOWELS[Math.floor(between(0, VOWELS.length))];
    const glide = [voiceHz * between(0.95, 1.2), voiceHz * between(0.85, 1.05)] as const;
    start += writeVowel(span(start, between(0.12, 0.28)), vowel, glide, track);
    const endsPhrase = random.uniform() < 0.2;
    start += Math.round(sampleRate * (endsPhrase ? between(0.2, 0.4) : between(0.01, 0.05)));
  }
}

/** Returns the samples written. */
function writeHiss(out: Float32Array, { sampleRate, random }: Track): number {
  const filter = createResonator(HISS.centreHz, HISS.bandwidthHz, sampleRate);
  for (let index = 0; index < out.length; index++) {
    out[index] = HISS.gain * Math.sin((Math.PI * index) / out.length) * filter(random.normal());
  }
  return out.length;
}

/** Returns the samples written. */
function writeVowel(
  out: Float32Array,
  formantsHz: readonly number[],
  [fromHz, toHz]: readonly [number, number],
  { sampleRate, random }: Track,
): number {
  const formants = formantsHz.map((hertz, index) => createResonator(hertz, FORMANT_BANDWIDTHS_HZ[index], sampleRate));
  const harmonics = Math.floor(Math.min(8000, sampleRate / 2) / Math.max(fromHz, toHz));
  let phase = 0;
  for (let index = 0; index < out.length; index++) {
    const progress = index / out.length;
    phase += (Math.PI * (fromHz + (toHz - fromHz) * progress)) / sampleRate;
    // The Dirichlet kernel is a train of pulses with no harmonic above the last, so it does not alias.
    const sine = Math.sin(phase);
    const pulses = Math.abs(sine) < 1e-9 ? 2 * harmonics + 1 : Math.sin((2 * harmonics + 1) * phase) / sine;
    const excitation = 0.1 * pulses + 0.2 * (random.uniform() - 0.5);
    let voiced = 0;
    for (let formant = 0; formant < formants.length; formant++) {
      voiced += FORMANT_GAINS[formant] * formants[formant](excitation);
    }
    out[index] = voiced * Math.min(1, 2 * Math.sin(Math.PI * progress));
  }
  return out.length;
}
