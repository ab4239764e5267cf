// In a room a held partial is one fixed pattern on the array, which no plane wave fits. Candidates that came and went
// from one search to the next would modulate it. So while a band is steady, it keeps the candidates that it has.

import { sumRows, times } from "../../kernels/elementwise.js";
import { sumOfBins } from "../../kernels/gather.js";
import type { Workspace } from "../../kernels/workspace.js";
import { dot, RADIANS_PER_DEGREE } from "../../math/direction.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { TINY } from "../settings.js";
import { createDirections, type Directions } from "./directions.js";

/** The steadiness of a band from which it holds on, which speech seldom passes, and at which it holds most. */
const STEADINESS = { from: 0.3, to: 0.88 };
const MOST_HOLD = 0.97;
/** A band stays steady this long after its note, since the room still rings. */
const RELEASE_SECONDS = 0.4;
/**
 * How many of a band's peaks are asked to explain its tones, and the pseudospectrum there that a pattern in a room seldom
 * passes, and that plane waves do. With few microphones nearly any pattern is like some plane wave.
 */
const FIT = {
  few: { peaks: 1, room: 2.78, plane: 2.9 },
  many: { peaks: Infinity, room: 1.9, plane: 2.2 },
  manyFrom: 6,
};
/** A new peak this close to a candidate is that candidate, which glides toward it. */
const SAME_COSINE = Math.cos(20 * RADIANS_PER_DEGREE);
/** A candidate with no peak ages by 1 less the hold in each search, and goes at this age. */
const OLDEST = 0.6;
/** Under this hold, candidates take the order of their peaks again. */
const SORTING_HOLD = 0.5;

export function fitRuleOf({ microphoneCount }: ParametricDesign): typeof FIT.few {
  return microphoneCount < FIT.manyFrom ? FIT.few : FIT.many;
}

export interface Hold {
  readonly candidates: Directions;
  /** Takes the peaks that were found, with each band's pseudospectrum at them. */
  follow(peaks: Directions, fits: Float64Array): void;
}

/** `reverberance` from 0 to 1 scales the hold. A plane wave is never held, so it is followed when it moves. */
export function createHold(
  design: ParametricDesign,
  { steadiness, modePowers, modeStrengths, sinceSearch }: WhitenedCovariance,
  scene: { readonly reverberance: number },
  workspace: Workspace,
): Hold {
  const { tiling, mostSources } = design;
  const { room, plane } = fitRuleOf(design);
  const { bandEdges, analysedBins } = tiling;
  const bands = bandEdges.length - 1;
  const [energies, steadyEnergies] = [0, 1].map(() => workspace.reals(analysedBins));
  const [bandSteadiness, lastFits, holds] = [0, 1, 2].map(() => new Float64Array(bands));
  const held = createDirections(bands, mostSources);
  const ages = held.vectors.map(() => new Float64Array(mostSources));
  // One band's candidates, each in its slot: x, y, z and age, and the rank of its peak.
  const slots = Array.from({ length: mostSources }, () => new Float64Array(4));
  const ranks = new Int32Array(mostSources);
  const taken = new Uint8Array(mostSources);
  const [EMPTY, NO_PEAK, AGE] = [-1, mostSources, 3];

  const measure = (band: number, fit: number): void => {
    const all = sumOfBins(energies, bandEdges[band], bandEdges[band + 1]);
    const steady = sumOfBins(steadyEnergies, bandEdges[band], bandEdges[band + 1]);
    bandSteadiness[band] = Math.max(
      steady / (all + TINY),
      Math.exp(-sinceSearch.seconds / RELEASE_SECONDS) * bandSteadiness[band],
    );
    const firmness = (bandSteadiness[band] - STEADINESS.from) / (STEADINESS.to - STEADINESS.from);
    // One good fit may be chance.
    const misfit = Math.max(0, Math.min(1, (plane - Math.min(fit, lastFits[band])) / (plane - room)));
    lastFits[band] = fit;
    holds[band] = misfit * Math.min(MOST_HOLD, scene.reverberance * Math.max(0, firmness));
  };

  const glide = (band: number, slot: number, { counts, vectors }: Directions): void => {
    const candidate = held.vectors[band][slot];
    let nearest = NO_PEAK;
    let closest = SAME_COSINE;
    for (let peak = 0; peak < counts[band]; peak++) {
      const cosine = dot(candidate, vectors[band][peak]);
      if (taken[peak] || cosine <= closest) continue;
      nearest = peak;
      closest = cosine;
    }
    const hold = holds[band];
    const out = slots[slot];
    const goal = nearest === NO_PEAK ? candidate : vectors[band][nearest];
    for (let axis = 0; axis < 3; axis++) out[axis] = hold * candidate[axis] + (1 - hold) * goal[axis];
    const length = Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
    for (let axis = 0; axis < 3; axis++) out[axis] /= length;
    out[AGE] = nearest === NO_PEAK ? ages[band][slot] + 1 - hold : 0;
    ranks[slot] = out[AGE] < OLDEST ? nearest : EMPTY;
    if (nearest !== NO_PEAK) taken[nearest] = 1;
  };

  const keep = (band: number, slot: number): void => {
    const place = held.counts[band]++;
    for (let axis = 0; axis < 3; axis++) held.vectors[band][place][axis] = slots[slot][axis];
    ages[band][place] = slots[slot][AGE];
  };

  const reconcile = (band: number, peaks: Directions): void => {
    ranks.fill(EMPTY);
    taken.fill(0);
    // A band without a peak is silent, or was told that it has no source.
    for (let slot = 0; slot < held.counts[band] && peaks.counts[band] > 0; slot++) glide(band, slot, peaks);
    for (let peak = 0; peak < peaks.counts[band]; peak++) {
      const slot = taken[peak] ? -1 : ranks.indexOf(EMPTY);
      if (slot < 0) continue;
      slots[slot].set(peaks.vectors[band][peak]);
      slots[slot][AGE] = 0;
      ranks[slot] = peak;
    }
    held.counts[band] = 0;
    if (holds[band] >= SORTING_HOLD) {
      for (let slot = 0; slot < mostSources; slot++) if (ranks[slot] !== EMPTY) keep(band, slot);
      return;
    }
    for (let rank = 0; rank <= NO_PEAK; rank++) {
      for (let slot = 0; slot < mostSources; slot++) if (ranks[slot] === rank) keep(band, slot);
    }
  };

  return {
    candidates: held,
    follow(peaks, fits) {
      sumRows(energies, modePowers.transposed, modeStrengths.transposed);
      times(steadyEnergies, energies, steadiness);
      for (let band = 0; band < bands; band++) {
        measure(band, fits[band]);
        reconcile(band, peaks);
      }
    },
  };
}
