// What has been heard from about one direction, and the factors that follow from it. A knot is the edge of a cell.
// Sums are in units of one bin that a source has to itself, for one renewal.
import type { Misfit } from "../covariance/whitening.js";

/** The evidence that the model is right to begin with. More learns more slowly, and is less easily misled. */
const PRIOR = { tiles: 0.3, share: 0.05 };
/** Knots this far apart share no bin, and so no accident of one. */
export const APART = 2;
/**
 * A body is small, so its factors are alike at nearby frequencies, while those of a room are not. They are trusted
 * from one correlation between knots up to another, taken over so many knots to either side.
 */
const AGREEMENT = { from: 0.15, to: 0.55, knots: 7 };
/**
 * A housing's resonances make its factors change quickly. So a model in doubt adds this to the correlation, where many
 * onsets have been heard at neighbouring knots, as they have not of a held note.
 */
const CREDIT = { most: 0.4, halfEvidence: 1.5 };
/** Old evidence is dropped from one correlation between the knots' surprises up to another. */
const CHANGE = { from: 0.35, to: 0.85 };
/**
 * The largest mean square of the departures: from a model that is trusted, and besides from one in full doubt. A wrong
 * candidate would otherwise learn its way to another's sound.
 */
const MOST_POWER = { trusted: 0.003, doubted: 0.5 };

export class HeardDirection {
  readonly direction = new Float64Array(3);
  /** [knot][microphone][re, im, energy]: Σ x conj(â s), and Σ |â s|², for the model's steering vector â. */
  readonly news: Float32Array;
  /** [knot][microphone][re, im]: each microphone's factor less 1, as far as it is trusted. */
  readonly departures: Float32Array;
  /** [knot] */
  readonly evidence: Float64Array;
  /** [knot]: the mean product of its departures with those `APART` knots up. Chance adds nothing to it. */
  readonly sharedPowers: Float64Array;
  /** The renewal at which it was last a candidate. */
  lastUsed = -1;
  /** [knot]: the mean square of its departures. */
  private readonly powers: Float64Array;
  /** As `news`, over all renewals. */
  private readonly sums: Float32Array;
  /** As `departures`: what the sums say, and by how much the news differ from that. */
  private readonly regressed: Float32Array;
  private readonly surprises: Float32Array;

  /** `kept` is the share of the evidence that a renewal keeps. */
  constructor(
    private readonly knots: number,
    private readonly microphones: number,
    private readonly kept: number,
    private readonly misfit: Misfit,
  ) {
    [this.news, this.sums] = [0, 1].map(() => new Float32Array(3 * knots * microphones));
    [this.departures, this.regressed, this.surprises] = [0, 1, 2].map(() => new Float32Array(2 * knots * microphones));
    [this.evidence, this.sharedPowers, this.powers] = [0, 1, 2].map(() => new Float64Array(knots));
  }

  restart(direction: ArrayLike<number>): void {
    this.direction.set(direction);
    this.sums.fill(0);
    this.regressed.fill(0);
    this.departures.fill(0);
    this.evidence.fill(0);
    this.sharedPowers.fill(0);
  }

  /** Takes in the news, and clears them. */
  settle(): void {
    const { knots, news, sums, regressed, surprises, departures, powers, sharedPowers, evidence } = this;
    // A surprise on which all frequencies agree is no chance: the device or the source has changed.
    this.regress(surprises, news, regressed);
    this.correlate(surprises);
    let own = 1e-12;
    let shared = 0;
    for (let knot = 0; knot < knots; knot++) {
      own += powers[knot];
      shared += sharedPowers[knot];
    }
    const kept = this.kept * Math.max(0, Math.min(1, (CHANGE.to - shared / own) / (CHANGE.to - CHANGE.from)));
    for (let at = 0; at < sums.length; at++) sums[at] = kept * sums[at] + news[at];
    news.fill(0);

    this.regress(regressed, sums, undefined);
    this.correlate(regressed);
    const length = 2 * this.microphones;
    const mostPower = MOST_POWER.trusted + MOST_POWER.doubted * this.misfit.doubt ** 2;
    for (let knot = 0; knot < knots; knot++) {
      own = 1e-9;
      shared = 0;
      const last = Math.min(knots - 1, knot + AGREEMENT.knots) - APART;
      for (let pair = Math.max(0, knot - AGREEMENT.knots); pair <= last; pair++) {
        own += 0.5 * (powers[pair] + powers[pair + APART]);
        shared += sharedPowers[pair];
      }
      const least = Math.min(evidence[Math.max(0, knot - 1)], evidence[knot], evidence[Math.min(knots - 1, knot + 1)]);
      const credit = (CREDIT.most * this.misfit.doubt * least) / (least + CREDIT.halfEvidence);
      const agreement = (shared / own + credit - AGREEMENT.from) / (AGREEMENT.to - AGREEMENT.from);
      const trust = Math.max(0, Math.min(1, agreement, Math.sqrt(mostPower / (powers[knot] + 1e-12))));
      for (let at = knot * length; at < (knot + 1) * length; at++) departures[at] = trust * regressed[at];
    }
  }

  /**
   * Writes how the factors in `sums` differ from 1 plus `known`, and sets the evidence. The source's own gain and phase
   * cannot be known, so what the microphones have in common is taken out.
   */
  private regress(out: Float32Array, sums: Float32Array, known: Float32Array | undefined): void {
    const { knots, microphones } = this;
    for (let knot = 0, first = 0; knot < knots; knot++, first += microphones) {
      let commonRe = 0;
      let commonIm = 0;
      let evidence = 0;
      for (let index = first; index < first + microphones; index++) {
        commonRe += sums[3 * index];
        commonIm += sums[3 * index + 1];
        evidence += sums[3 * index + 2];
      }
      const inverse = evidence / (commonRe * commonRe + commonIm * commonIm + 1e-30);
      const prior = (PRIOR.tiles + PRIOR.share * evidence) / microphones;
      for (let index = first; index < first + microphones; index++) {
        const re = sums[3 * index];
        const im = sums[3 * index + 1];
        const energy = sums[3 * index + 2];
        const expectedRe = known ? energy * (1 + known[2 * index]) : energy;
        const expectedIm = known ? energy * known[2 * index + 1] : 0;
        out[2 * index] = ((re * commonRe + im * commonIm) * inverse - expectedRe) / (energy + prior);
        out[2 * index + 1] = ((im * commonRe - re * commonIm) * inverse - expectedIm) / (energy + prior);
      }
      this.evidence[knot] = evidence;
    }
  }

  /** Sets the powers and the shared powers to those of `values`. */
  private correlate(values: Float32Array): void {
    const { knots, microphones } = this;
    const length = 2 * microphones;
    for (let knot = 0; knot < knots; knot++) {
      let own = 0;
      let shared = 0;
      for (let at = knot * length; at < (knot + 1) * length; at++) {
        own += values[at] * values[at];
        if (knot + APART < knots) shared += values[at] * values[at + APART * length];
      }
      this.powers[knot] = own / microphones;
      this.sharedPowers[knot] = shared / microphones;
    }
  }
}
