import { createRandom, type Random } from "../../src/math/random.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createRealFft } from "../../src/signal/transforms/fft.js";
import { overlapAdd } from "../../src/signal/transforms/overlap-add.js";
import type { NoiseColour } from "../scene/scene.js";
import { diffuseMixingOf, rowStart } from "./diffuse-mixing.js";
import type { SampledArray } from "./sampled-array.js";

/** Pink noise is flat below this, so that rumble does not take most of its power. */
const PINK_CORNER_HZ = 100;

export interface DiffuseNoise {
  /** In the free field. */
  readonly rms: number;
  readonly colour: NoiseColour;
  readonly seed: number;
}

/** Adds an isotropic field to `channels`: the microphones, then the ACN/SN3D channels of `order` if there is one. */
export function addDiffuseNoise(
  channels: AudioBlock,
  { rms, colour, seed }: DiffuseNoise,
  array: SampledArray,
  order: number | undefined,
): void {
  const amplitudes = binAmplitudesOf(colour, array.frequencies, array.frameLength).map((value) => rms * value);
  addMixedNoise(channels, diffuseMixingOf(array, order), seed, () => amplitudes);
}

/**
 * Each frame is a fresh draw with the covariance of `mixing`, and sine windows at half overlap keep the power steady.
 * `amplitudesAt` gives the RMS magnitude per bin of the frame around a sample; √frameLength is white at unit power.
 */
export function addMixedNoise(
  channels: AudioBlock,
  mixing: readonly Float64Array[],
  seed: number,
  amplitudesAt: (sample: number) => Float64Array,
): void {
  const frameLength = 2 * (mixing.length - 1);
  const window = Float64Array.from({ length: frameLength }, (_, n) => Math.sin((Math.PI * n) / frameLength));
  const fft = createRealFft(frameLength);
  const randoms = channels.map((_, channel) => createRandom(seed + channel));
  const spectra = channels.map(() => new Float64Array(frameLength + 2));
  const noise = new Float64Array(2 * channels.length);

  for (let start = -frameLength / 2; start < channels[0].length; start += frameLength / 2) {
    const amplitudes = amplitudesAt(start + frameLength / 2);
    for (let bin = 1; bin < frameLength / 2; bin++) {
      drawNoise(noise, randoms, amplitudes[bin]);
      mixInto(spectra, bin, mixing[bin], noise);
    }
    for (const [index, channel] of channels.entries()) {
      const frame = fft.inverse(spectra[index]);
      for (let n = 0; n < frameLength; n++) frame[n] *= window[n];
      overlapAdd(channel, frame, start);
    }
  }
}

/** The RMS magnitude per bin that gives a signal of unit power. 0 Hz and half the sample rate stay empty. */
function binAmplitudesOf(colour: NoiseColour, frequencies: Float64Array, frameLength: number): Float64Array {
  const powers = frequencies.map((hertz) => (colour === "pink" ? 1 / Math.max(hertz, PINK_CORNER_HZ) : 1));
  const total = 2 * powers.subarray(1, -1).reduce((sum, power) => sum + power, 0);
  return powers.map((power) => frameLength * Math.sqrt(power / total));
}

/** One complex Gaussian number per channel, by Marsaglia's polar method. */
function drawNoise(noise: Float64Array, randoms: readonly Random[], amplitude: number): void {
  for (let channel = 0; channel < randoms.length; channel++) {
    let re: number;
    let im: number;
    let square: number;
    do {
      re = 2 * randoms[channel].uniform() - 1;
      im = 2 * randoms[channel].uniform() - 1;
      square = re * re + im * im;
    } while (square >= 1 || square === 0);
    const scale = amplitude * Math.sqrt(-Math.log(square) / square);
    noise[2 * channel] = scale * re;
    noise[2 * channel + 1] = scale * im;
  }
}

function mixInto(spectra: readonly Float64Array[], bin: number, mixing: Float64Array, noise: Float64Array): void {
  for (let row = 0; row < spectra.length; row++) {
    const start = rowStart(row);
    let re = 0;
    let im = 0;
    for (let at = 0; at <= 2 * row; at += 2) {
      re += mixing[start + at] * noise[at] - mixing[start + at + 1] * noise[at + 1];
      im += mixing[start + at] * noise[at + 1] + mixing[start + at + 1] * noise[at];
    }
    spectra[row][2 * bin] = re;
    spectra[row][2 * bin + 1] = im;
  }
}
