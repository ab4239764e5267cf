// What has been heard from each of a few directions, and the factors that follow from it. The directions take the place
// of the bins here, and a row is a knot: the edge of a cell. Sums are in units of one bin that a source has to itself,
// for one renewal.
import {
  add,
  addScaled,
  assign,
  atMost,
  divide,
  scale,
  squareRoot,
  subtract,
  sumRows,
  times,
  writeRamp,
} from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import { innerProducts, rowEnergies } from "../../kernels/product.js";
import type { KnotSums } from "../../kernels/ramps.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Shape, Workspace } from "../../kernels/workspace.js";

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

export interface HeardDirections {
  /** [knot × microphone]: Σ x conj(â s) and Σ |â s|², for the model's steering vector â. */
  readonly news: KnotSums;
  /** [knot × microphone]: each microphone's factor less 1, as far as it is trusted. */
  readonly departures: Matrices;
  /** [knot × 1] */
  readonly evidence: Reals;
  /** [knot × 1]: the mean product of its departures with those `APART` knots up. Chance adds nothing to it. */
  readonly sharedPowers: Reals;
  /** Forgets the directions whose `lasting` [1 × 1] is 0. */
  forget(lasting: Reals): void;
  /** Takes in the news, and clears them. `kept` [1 × 1] is the share of the evidence that stays, and so is `doubt`. */
  settle(kept: Reals, doubt: Reals): void;
}

/** The shape is [knot × microphone] for each direction. */
export function createHeardDirections(shape: Shape, workspace: Workspace): HeardDirections {
  const { bins: directions, rows: knots, columns: microphones } = shape;
  const perKnot = (): Reals => workspace.reals(directions, knots);
  const [news, sums] = [0, 1].map(() => ({
    products: workspace.matricesLike(shape),
    energies: workspace.reals(directions, knots, microphones),
  }));
  /** What the sums say, and by how much the news differ from that. */
  const [regressed, surprises, departures] = [0, 1, 2].map(() => workspace.matricesLike(shape));
  const [evidence, powers, sharedPowers] = [0, 1, 2].map(perKnot);
  const regress = createRegression(shape, evidence, workspace);
  const trustOf = createTrust({ evidence, powers, sharedPowers }, workspace);
  const pairs = Math.max(0, knots - APART);
  const correlate = (values: Matrices): void => {
    rowEnergies(powers, values);
    innerProducts(sharedPowers.rowRange(0, pairs), values.rowRange(0, pairs), values.rowRange(APART, pairs));
    for (const each of [powers, sharedPowers]) times(each, each, 1 / microphones);
  };
  const keep = (share: Reals): void => {
    scale(sums.products, sums.products, share);
    times(sums.energies, sums.energies, share);
  };
  const [own, sameness] = [0, 1].map(() => workspace.reals(directions));

  const settle = recorded(workspace, (kept: Reals, doubt: Reals) => {
    // A surprise on which all frequencies agree is no chance: the device or the source has changed.
    regress(surprises, news, regressed);
    correlate(surprises);
    sumRows(own, powers.transposed);
    add(own, own, 1e-12);
    sumRows(sameness, sharedPowers.transposed);
    divide(sameness, sameness, own);
    writeRamp(sameness, CHANGE.to, CHANGE.from);
    times(sameness, sameness, kept);
    keep(sameness);
    addScaled(sums.products, news.products, 1);
    add(sums.energies, sums.energies, news.energies);
    for (const part of [news.products.real, news.products.imaginary, news.energies]) assign(part, 0);

    regress(regressed, sums);
    correlate(regressed);
    scale(departures, regressed, trustOf(doubt));
  });
  const forget = recorded(workspace, (lasting: Reals) => {
    keep(lasting);
    for (const each of [regressed, departures]) scale(each, each, lasting);
  });
  return { news, departures, evidence, sharedPowers, forget, settle };
}

/**
 * Gives the function that writes how the factors in some sums differ from 1 plus `known`, and sets the `evidence`. The
 * source's own gain and phase cannot be known, so what the microphones have in common is taken out.
 */
function createRegression(
  { bins, rows, columns }: Shape,
  evidence: Reals,
  workspace: Workspace,
): (out: Matrices, sums: KnotSums, known?: Matrices) => void {
  const common = workspace.matrices(bins, rows);
  const [inverse, prior] = [0, 1].map(() => workspace.reals(bins, rows));
  const term = workspace.reals(bins, rows, columns);
  return (out, { products, energies }, known) => {
    sumRows(common.real, products.real);
    sumRows(common.imaginary, products.imaginary);
    sumRows(evidence, energies);
    rowEnergies(inverse, common);
    add(inverse, inverse, 1e-30);
    divide(inverse, evidence, inverse);
    scale(common, common, inverse);
    // out = products conj(common) − energies (1 + known)
    scale(out, products, common.real);
    times(term, products.imaginary, common.imaginary);
    subtract(term, term, energies);
    add(out.real, out.real, term);
    times(term, products.real, common.imaginary);
    subtract(out.imaginary, out.imaginary, term);
    if (known) {
      times(term, energies, -1);
      addScaled(out, known, term);
    }
    times(prior, evidence, PRIOR.share / columns);
    add(prior, prior, PRIOR.tiles / columns);
    add(term, energies, prior);
    divide(term, 1, term);
    scale(out, out, term);
  };
}

/** Gives how far each knot's factors are trusted [knot × 1], from 0 to 1. */
function createTrust(
  { evidence, powers, sharedPowers }: Readonly<Record<"evidence" | "powers" | "sharedPowers", Reals>>,
  workspace: Workspace,
): (doubt: Reals) => Reals {
  const { bins, rows: knots } = evidence;
  const isNear = (knot: number, pair: number): number =>
    Number(pair >= Math.max(0, knot - AGREEMENT.knots) && pair + APART <= Math.min(knots - 1, knot + AGREEMENT.knots));
  const nearPairs = workspace.constants(knots, knots, isNear);
  const nearKnots = workspace.constants(
    knots,
    knots,
    (knot, other) => (isNear(knot, other) + isNear(knot, other - APART)) / 2,
  );
  const [own, trust, least, credit] = [0, 1, 2, 3].map(() => workspace.reals(bins, knots));
  const mostPower = workspace.reals(bins);
  return (doubt) => {
    sumRows(own, nearKnots, powers.transposed);
    add(own, own, 1e-9);
    sumRows(trust, nearPairs, sharedPowers.transposed);
    divide(trust, trust, own);

    assign(least, evidence);
    for (const first of [0, 1]) {
      const part = least.rowRange(first, knots - 1);
      atMost(part, part, evidence.rowRange(1 - first, knots - 1));
    }
    add(credit, least, CREDIT.halfEvidence);
    divide(credit, least, credit);
    times(credit, credit, doubt);
    times(credit, credit, CREDIT.most);
    add(trust, trust, credit);
    writeRamp(trust, AGREEMENT.from, AGREEMENT.to);

    times(mostPower, doubt, doubt);
    times(mostPower, mostPower, MOST_POWER.doubted);
    add(mostPower, mostPower, MOST_POWER.trusted);
    add(own, powers, 1e-12);
    divide(own, mostPower, own);
    squareRoot(own, own);
    atMost(trust, trust, own);
    return trust;
  };
}
