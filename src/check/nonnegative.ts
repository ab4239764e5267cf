/** Atoms that a solution may use. More follow a busy field more closely, and take longer. */
const MOST_ATOMS = 22;
/** Passes over the chosen atoms after each new one. */
const SWEEPS = 6;
/** An atom must take at least this share of the energy that is still unexplained. */
const LEAST_GAIN = 3e-3;

/** Atoms known by their inner products. */
export interface Dictionary {
  /** [atom]: with itself. */
  readonly energies: Float64Array;
  /** [atom]: with the given one. */
  overlapsOf(atom: number): Float64Array;
}

/**
 * Weights ≥ 0 with which a few atoms sum to a target, by greedy choice and coordinate descent. `matches` are the
 * target's inner products with the atoms, and `energy` that with itself. The atoms `given` are tried first.
 */
export function fitNonnegative(
  { energies, overlapsOf }: Dictionary,
  matches: Float64Array,
  energy: number,
  given: readonly number[],
): Float64Array {
  const weights = new Float64Array(matches.length);
  const chosen = [...given];
  const overlaps = chosen.map(overlapsOf);
  const slopes = new Float64Array(matches.length);
  while (true) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let index = chosen.length - 1; index >= 0; index--) {
        const atom = chosen[index];
        let slope = matches[atom];
        for (let other = 0; other < chosen.length; other++)
          slope -= overlaps[index][chosen[other]] * weights[chosen[other]];
        weights[atom] = Math.max(0, weights[atom] + slope / energies[atom]);
      }
    }
    slopes.set(matches);
    for (const [index, atom] of chosen.entries()) {
      const [weight, overlap] = [weights[atom], overlaps[index]];
      if (weight > 0) for (let other = 0; other < slopes.length; other++) slopes[other] -= weight * overlap[other];
    }
    const left = chosen.reduce((rest, atom) => rest - weights[atom] * (matches[atom] + slopes[atom]), energy);

    let best = -1;
    let bestGain = LEAST_GAIN * left;
    for (let atom = 0; atom < slopes.length; atom++) {
      const gain = (slopes[atom] * Math.abs(slopes[atom])) / energies[atom];
      if (gain > bestGain && !chosen.includes(atom)) [best, bestGain] = [atom, gain];
    }
    if (best < 0 || chosen.length >= MOST_ATOMS) return weights;
    chosen.push(best);
    overlaps.push(overlapsOf(best));
  }
}
