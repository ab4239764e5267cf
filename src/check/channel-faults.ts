// Tells which symptoms are faults. A null or a symmetric source is none: plane waves explain those.
import type { Evidence } from "./evidence.js";
import type { Excerpt } from "./excerpt.js";
import { powerOf } from "./spectra.js";
import type { Symptoms } from "./symptoms.js";
import { createWaveFitter } from "./wave-fit.js";

/** A misfit in a channel's row below which the sound field explains its silence, or its likeness to another. */
const EXPLAINED_MISFIT = { silence: 0.002, likeness: 0.004 };
/** A faint channel that follows another with this squared coherence is shadowed or turned down, but not dead… */
const FOLLOWING = 0.5;
/** …unless it has less than this share of the loudest one's energy, −55 dB, which crosstalk can give it. */
const CROSSTALK_SHARE = 3e-6;
const COHERENCE_BINS = 64;
/** With fewer frames, any two channels seem coherent. */
const LEAST_COHERENCE_FRAMES = 6;

export interface ChannelFaults {
  readonly dead: readonly number[];
  readonly clipped: readonly number[];
  readonly duplicated: readonly (readonly number[])[];
}

export function channelFaultsOf(excerpt: Excerpt, symptoms: Symptoms, evidence: Evidence): ChannelFaults {
  const { faint, clipped, twins } = symptoms;
  const { spectra, table } = evidence;
  const all = [...excerpt.energies.keys()];
  const bins = evidence.binsFor(evidence.radius);
  // With no sound in the band of the fit, nothing is explained.
  const misfitsAmong = (channels: readonly number[]): readonly number[] =>
    bins.length > 0
      ? createWaveFitter(table, bins, channels)(spectra.covariances(bins, channels)).misfits
      : channels.map(() => Infinity);

  const loudest = Math.max(...excerpt.energies);
  const silent = faint.filter(
    (channel) => excerpt.energies[channel] < CROSSTALK_SHARE * loudest || !followsAnother(channel, all, evidence),
  );
  const withSilent = silent.length > 0 ? misfitsAmong(all) : [];
  const dead = silent.filter((channel) => withSilent[channel] > EXPLAINED_MISFIT.silence);

  const live = all.filter((channel) => !dead.includes(channel));
  const withTwins = twins.length > 0 && bins.length > 0 ? misfitsAmong(live) : [];
  const duplicated = twins.filter((group) =>
    group.some((channel) => withTwins[live.indexOf(channel)] > EXPLAINED_MISFIT.likeness),
  );
  return { dead, clipped, duplicated };
}

function followsAnother(channel: number, all: readonly number[], { spectra }: Evidence): boolean {
  if (spectra.frameCount < LEAST_COHERENCE_FRAMES) return false;
  const bins = spectra.strongestBins(COHERENCE_BINS, Infinity);
  return all.some((other) => {
    if (other === channel) return false;
    const coherences = spectra
      .covariances(bins, [channel, other])
      .map((pair) => (pair[2] ** 2 + pair[3] ** 2) / (powerOf(pair, 2, 0) * powerOf(pair, 2, 1) || 1));
    return coherences.reduce((sum, each) => sum + each, 0) > FOLLOWING * bins.length;
  });
}
