// Measures of an encoder's response to an impulse from one direction (You et al., section 2.3.1).
import { InputError } from "../../src/input-error.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createRealFft } from "../../src/signal/transforms/fft.js";
import { checkPair, orderOf } from "./pair.js";
import { decibelsApart } from "./spectral.js";
import { innerProduct, mean, ratioDb, rootMeanSquare, sum } from "./statistics.js";
import { soundingChannels } from "./waveform.js";

/** In dB, from one transform of each whole channel, and averaged (eq 21, LSD). */
export function impulseSpectralDistance(ideal: AudioBlock, encoded: AudioBlock): number {
  checkPair(ideal, encoded);
  const size = 2 ** Math.max(2, Math.ceil(Math.log2(ideal[0].length)));
  const fft = createRealFft(size);
  const powersOf = (samples: Float32Array): Float64Array => {
    const spectrum = fft.forward(samples);
    return new Float64Array(size / 2 + 1).map((_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
  };
  return mean(
    soundingChannels(ideal).map((channel) =>
      decibelsApart(powersOf(ideal[channel]), powersOf(encoded[channel]), innerProduct(ideal[channel], ideal[channel])),
    ),
  );
}

/** The energy from the peak on over that before it, in dB (eq 22, DPR). Higher means less pre-echo. */
export function directionalPowerRatio(response: AudioBlock): number {
  const energies = energiesOf(response);
  const peak = energies.reduce((best, energy, index) => (energy > energies[best] ? index : best), 0);
  return ratioDb(sum(energies.slice(peak)), sum(energies.slice(0, peak)));
}

/** The standard deviation in dB of the energies of the responses to several directions (eq 24, DGC). */
export function directionalGainConsistency(responses: readonly AudioBlock[]): number {
  if (!(responses?.length >= 2)) throw new InputError("Give the responses to two or more directions.");
  const energies = responses.map((response) => sum(energiesOf(response)));
  const loudest = Math.max(...energies);
  const gains = energies.map((energy) => ratioDb(energy, loudest));
  const centre = mean(gains);
  return rootMeanSquare(gains.map((gain) => gain - centre));
}

/** Of all channels together, at each sample. */
function energiesOf(response: AudioBlock): number[] {
  orderOf(response, "response");
  const energies = new Array<number>(response[0].length).fill(0);
  for (const channel of response) {
    for (let index = 0; index < channel.length; index++) energies[index] += channel[index] ** 2;
  }
  return energies;
}
