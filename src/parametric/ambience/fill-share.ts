// How much of the fill is let through in each bin.
import { subtract, sumRows, times } from "../../kernels/elementwise.js";
import type { Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";

/**
 * The share of the fill that a held note goes without, since delayed copies of it are not decorrelated but only turned.
 * And the share under a model in full doubt, whose residual is partly the sources' own sound.
 */
const WITHHELD = { note: 0.5, doubt: 0.25 };
/**
 * Where the ear follows a partial's phase, and the array has no more independent signals than first order needs, a turned
 * copy would decide the phase between the ears by chance. A held note gets no fill there.
 */
const PHASE_BY_CHANCE = { hertz: { fully: 1500, none: 1900 }, rank: { fully: 4, none: 4.5 } };

/** Takes how steady each bin is [1 × 1], and writes the fill's gain to `out`. */
export function createFillShare(
  { fill, tiling }: ParametricDesign,
  whitened: WhitenedCovariance,
  workspace: Workspace,
): (out: Reals, steadiness: Reals) => void {
  const withheld = withheldOfNotes(whitened, tiling.binHz, workspace);
  return (out, steadiness) => {
    times(out, steadiness, withheld);
    subtract(out, 1, out);
    times(out, out, fill * (1 - WITHHELD.doubt * whitened.misfit.doubt));
  };
}

/** [1 × 1] */
function withheldOfNotes({ diffuseShares }: WhitenedCovariance, binHz: number, workspace: Workspace): Reals {
  const ranks = workspace.reals(diffuseShares.bins);
  sumRows(ranks, diffuseShares.transposed);
  const below = (value: number, { fully, none }: typeof PHASE_BY_CHANCE.rank): number =>
    Math.max(0, Math.min(1, (none - value) / (none - fully)));
  return ranks.assign((bin) => {
    const chance = below(bin * binHz, PHASE_BY_CHANCE.hertz) * below(ranks.get(bin), PHASE_BY_CHANCE.rank);
    return WITHHELD.note + (1 - WITHHELD.note) * chance;
  });
}
