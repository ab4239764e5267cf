import { type AudioBlock, createBlock } from "../../../src/signal/audio-block.js";
import { multiplySpectra } from "../../../src/signal/convolution.js";
import { overlapAdd } from "../../../src/signal/transforms/overlap-add.js";
import { OCTAVES_HZ } from "../../scene/scene.js";
import { addMixedNoise } from "../diffuse-noise.js";
import { idealGainsOf } from "../plane-waves.js";
import { delaySpectrumOf, type SampledArray } from "../sampled-array.js";
import type { Reflections } from "./images.js";

/** The fall of 60 dB in nepers of pressure. */
const NEPERS_PER_RT60 = 3 * Math.LN10;

/** Octaves over which one octave's decay gives way to the next. Narrower keeps them apart, and rings longer. */
const TRANSITION_OCTAVES = 0.4;

/** The channels of a response: the array's microphones, then the ACN/SN3D channels of `order` if there is one. */
export interface Receiver {
  readonly array: SampledArray;
  readonly order?: number;
  /** From `diffuseMixingOf`. */
  readonly mixing: readonly Float64Array[];
}

/** All that fixes a source's reverberation but the decay. */
export interface Reverberation extends Reflections {
  readonly seed: number;
  readonly taps: number;
}

/** [channel][tap], without the direct sound, which would come at half a frame. `rt60s` has one time per octave. */
export function roomResponseOf(reverberation: Reverberation, rt60s: readonly number[], receiver: Receiver): AudioBlock {
  const { array, order } = receiver;
  const { frequencies, sampleRate, microphoneCount } = array;
  const rates = frequencies.map((hertz) => decayRateAt(hertz, rt60s));
  const channels = createBlock(microphoneCount + idealGainsOf(order, [1, 0, 0]).length, reverberation.taps);
  addTail(channels, reverberation, rates, receiver);

  for (const { direction, delaySeconds, gain, absorbedSeconds } of reverberation.images) {
    const start = Math.round(delaySeconds * sampleRate);
    const walls = delaySpectrumOf(frequencies, delaySeconds - start / sampleRate, gain);
    let kept = 1;
    for (let bin = 0; bin < rates.length; bin++) {
      if (bin === 0 || rates[bin] !== rates[bin - 1]) kept = Math.exp(-rates[bin] * absorbedSeconds);
      walls[2 * bin] *= kept;
      walls[2 * bin + 1] *= kept;
    }
    for (const [microphone, spectrum] of array.response(direction).entries()) {
      overlapAdd(channels[microphone], array.tapsOf(multiplySpectra(spectrum, spectrum, walls)), start);
    }
    if (order === undefined) continue;
    const pressure = array.tapsOf(walls);
    for (const [acn, harmonic] of idealGainsOf(order, direction).entries()) {
      overlapAdd(channels[microphoneCount + acn], pressure, start, harmonic);
    }
  }
  return channels;
}

/** The slowest decay is applied sample by sample, so that frames need follow only how the others differ from it. */
function addTail(channels: AudioBlock, tail: Reverberation, rates: Float64Array, { array, mixing }: Receiver): void {
  const { sampleRate, frameLength } = array;
  const slowest = rates.reduce((least, rate) => Math.min(least, rate));
  const level = Math.sqrt((frameLength * tail.tailPower) / sampleRate);
  const secondsAt = (sample: number): number => tail.tailAbsorbedSeconds + sample / sampleRate;
  const tails = channels.map((channel) =>
    channel.subarray(Math.round(tail.tailSeconds * sampleRate) + frameLength / 2),
  );
  addMixedNoise(tails, mixing, tail.seed, (sample) =>
    rates.map((rate) => level * Math.exp((slowest - rate) * secondsAt(sample))),
  );
  const envelope = tails[0].map((_, sample) => Math.exp(-slowest * secondsAt(sample)));
  for (const channel of tails) {
    for (let sample = 0; sample < channel.length; sample++) channel[sample] *= envelope[sample];
  }
}

/** Nepers a second. */
function decayRateAt(hertz: number, rt60s: readonly number[]): number {
  const place = Math.min(Math.max(Math.log2(hertz / OCTAVES_HZ[0]), 0), rt60s.length - 1);
  const below = Math.floor(place);
  const share = Math.min(Math.max((place - below - 0.5) / TRANSITION_OCTAVES + 0.5, 0), 1);
  return NEPERS_PER_RT60 * ((1 - share) / rt60s[below] + share / rt60s[Math.ceil(place)]);
}
