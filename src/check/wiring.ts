// Searches for the order and signs of the channels with which plane waves explain the sound best.
import { type Covariances, remixed } from "./spectra.js";
import { isFarBetter, mean, misfitsOf, type WaveFit, type WaveFitter } from "./wave-fit.js";

/** Changes that may follow each other. */
const MOST_STEPS = 6;
/** A change is followed if it leaves less than this share of the misfit. */
const STEP_SHARE = 0.9;
/** Changes that get a fit of their own in each step, times the microphones squared. More miss less, and take longer. */
const TRIAL_BUDGET = 1400;
const LEAST_TRIALS = 6;
/** A wiring with less than this times the best one's misfit is as good. */
const TIE_RATIO = 1.15;

export interface Wiring {
  /** [microphone]: the channel that holds it. */
  readonly order: readonly number[];
  /** [channel]: 1 or −1. */
  readonly signs: readonly number[];
}

export interface Trial extends Wiring {
  readonly fit: WaveFit;
}

/** The wirings that fit far better than the stated one and equally well, the best first. None if that one holds. */
export function betterWirings(covariances: Covariances, fitWaves: WaveFitter, stated: WaveFit): Trial[] {
  const size = stated.misfits.length;
  const rows = [...stated.misfits.keys()];
  const misfitOf = ({ fit }: Trial): number => mean(fit.misfits);
  const trialCount = Math.max(LEAST_TRIALS, Math.round(TRIAL_BUDGET / size ** 2));
  let best: Trial[] = [{ order: rows, signs: rows.map(() => 1), fit: stated }];

  for (let step = 0; step < MOST_STEPS && isFarBetter(0, Math.max(...best[0].fit.misfits)); step++) {
    const [current] = best;
    // One wrong channel among many hardly disturbs the model, so that model can rank the small changes.
    const promising = smallChangesOf(current)
      .map((wiring) => {
        const misfits = misfitsOf(remixed(covariances, wiring.order, wiring.signs), current.fit.model, size);
        return { wiring, misfit: mean(misfits) };
      })
      .sort((a, b) => a.misfit - b.misfit)
      .slice(0, isConvincing(current, stated) ? LEAST_TRIALS : trialCount);
    const trials = [...promising.map(({ wiring }) => wiring), ...(step === 0 ? shiftsOf(current) : [])]
      .map((wiring) => ({ ...wiring, fit: fitWaves(remixed(covariances, wiring.order, wiring.signs)) }))
      .sort((a, b) => misfitOf(a) - misfitOf(b));
    const ties = trials.filter((trial) => misfitOf(trial) < TIE_RATIO * misfitOf(trials[0]));
    if (misfitOf(trials[0]) >= STEP_SHARE * misfitOf(current)) break;
    // Once a wiring is far better, what is left to gain may be chance.
    if (isConvincing(current, stated) && !isConvincing(trials[0], current.fit, current)) break;
    best = ties.sort((a, b) => changedRows(a).length - changedRows(b).length);
  }
  return best.filter((trial) => isConvincing(trial, stated)).map(withFewestInverted);
}

/** Judged in the rows that changed, so that one wrong channel shows among 64 as it does among 4. */
function isConvincing(trial: Trial, before: WaveFit, from?: Wiring): boolean {
  const rows = changedRows(trial, from);
  const misfitOf = ({ misfits }: WaveFit): number => mean(rows.map((row) => misfits[row]));
  return rows.length > 0 && isFarBetter(misfitOf(trial.fit), misfitOf(before));
}

function changedRows({ order, signs }: Wiring, from?: Wiring): number[] {
  return [...order.keys()].filter(
    (row) => order[row] !== (from?.order[row] ?? row) || signs[order[row]] !== (from?.signs[order[row]] ?? 1),
  );
}

/** Each channel inverted, and each pair swapped. */
function smallChangesOf({ order, signs }: Wiring): Wiring[] {
  return order.flatMap((channel, row) => [
    { order, signs: signs.map((sign, each) => (each === channel ? -sign : sign)) },
    ...order.slice(0, row).map((other) => ({
      order: order.map((each) => (each === channel ? other : each === other ? channel : each)),
      signs,
    })),
  ]);
}

/** The order reversed, rotated, and with left and right of each stereo pair exchanged. */
function shiftsOf({ order, signs }: Wiring): Wiring[] {
  const size = order.length;
  const turns = order.slice(1).filter((turn) => size <= 8 || Math.min(turn, size - turn) <= 2 || turn % 8 === 0);
  return [
    [...order].reverse(),
    order.map((channel) => Math.min(channel ^ 1, size - 1)),
    ...turns.map((turn) => order.map((channel) => (channel + turn) % size)),
  ].map((shifted) => ({ order: shifted, signs }));
}

/** Inverting every channel changes no covariance. */
function withFewestInverted(trial: Trial): Trial {
  return mean(trial.signs) < 0 ? { ...trial, signs: trial.signs.map((sign) => -sign) } : trial;
}
