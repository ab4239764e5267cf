import { scale } from "../kernels/elementwise.js";
import type { Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { fadeIn } from "./bands.js";
import type { LeastSquaresFit } from "./solvers/least-squares.js";

/** Octaves above the aliasing frequency over which the boost fades in. Fewer ring longer; more leave a dip. */
const FADE_OCTAVES = 0.5;

/** The largest boost, as a factor. More keeps the top octave of a large array level, but lifts narrow notches. */
const LARGEST_BOOST = 30;

/**
 * A channel is boosted in full if the array delivers RESOLVED of its energy at some frequency, and not at all if it
 * never delivers more than UNRESOLVED. Lower values fill more channels with what leaks from others.
 */
const RESOLVED = 0.7;
const UNRESOLVED = 0.4;

/**
 * The share of the treble that real capsules do not have in common, as from errors of 2 dB and 15°, and the octave over
 * which it sets in. Where a channel amplifies that share, as W of a large sphere does, it is turned down for it.
 * More levels a worse device, and dulls that channel of a perfect one.
 */
const MISMATCH = { share: 0.12, fromHz: 4000 };

export interface Equalisation {
  readonly binHz: number;
  readonly aliasingHz: number;
  /** No boost takes the amplitude of sensor noise past this factor. */
  readonly maximumGain: number;
}

/** Scales the fit's encoder by diag(E D Eᴴ)^−½ above the aliasing frequency (McCormack et al. 2022, eq 3). */
export function equaliseDiffuseField(
  { encoder, delivered, noiseGain, sensitivity }: LeastSquaresFit,
  { binHz, aliasingHz, maximumGain }: Equalisation,
  workspace: Workspace,
): void {
  const resolved = Array.from({ length: encoder.rows }, (_, channel) =>
    fadeIn((peakOf(delivered, channel) - UNRESOLVED) / (RESOLVED - UNRESOLVED)),
  );
  const gains = workspace.reals(encoder.bins, encoder.rows).assign((bin, channel) => {
    const fade = fadeIn(Math.log2((bin * binHz) / aliasingHz) / FADE_OCTAVES);
    if (fade * resolved[channel] === 0) return 1;
    const mismatch = MISMATCH.share * fadeIn(Math.log2((bin * binHz) / MISMATCH.fromHz));
    const matched = delivered.get(bin, channel);
    const excess = Math.max(0, noiseGain.get(bin, channel) * sensitivity.get(bin) - matched);
    const wanted = 1 / Math.sqrt(Math.max(matched + mismatch * excess, LARGEST_BOOST ** -2));
    const allowed = maximumGain / Math.sqrt(noiseGain.get(bin, channel));
    return Math.min(wanted, allowed) ** (fade * resolved[channel]);
  });
  scale(encoder, encoder, gains);
}

function peakOf(values: Reals, row: number): number {
  let peak = 0;
  for (let bin = 0; bin < values.bins; bin++) peak = Math.max(peak, values.get(bin, row));
  return peak;
}
