// How closely an encoding follows the ideal, sample by sample.
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { checkPair } from "./pair.js";
import { innerProduct, mean, ratioDb, sum } from "./statistics.js";

/** A channel with less than this share of the strongest one's energy holds only rounding errors. */
const LEAST_SHARE = 1e-6;

/** The channels in which the ideal holds sound. A source on the horizon, say, leaves Z empty. */
export function soundingChannels(ideal: AudioBlock): number[] {
  const energies = ideal.map((channel) => innerProduct(channel, channel));
  const least = LEAST_SHARE * Math.max(...energies);
  return [...ideal.keys()].filter((channel) => energies[channel] > least);
}

function scaleInvariantRatio(ideal: AudioBlock, encoded: AudioBlock): number {
  const product = (a: AudioBlock, b: AudioBlock): number => sum(a.map((channel, at) => innerProduct(channel, b[at])));
  const target = product(ideal, encoded) ** 2 / product(ideal, ideal);
  return ratioDb(target, product(encoded, encoded) - target);
}

/** Scale-invariant signal-to-distortion ratio in dB, with one scale for all channels (You et al., eq 20). */
export function siSdr(ideal: AudioBlock, encoded: AudioBlock): number {
  checkPair(ideal, encoded);
  return scaleInvariantRatio(ideal, encoded);
}

/** The same for each channel with a scale of its own, averaged in dB (Qiao et al., eq 7). */
export function siSnr(ideal: AudioBlock, encoded: AudioBlock): number {
  checkPair(ideal, encoded);
  return mean(soundingChannels(ideal).map((channel) => scaleInvariantRatio([ideal[channel]], [encoded[channel]])));
}
