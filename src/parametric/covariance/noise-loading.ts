import { add, atLeast, atMost, divide, subtract, sumRows, times } from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import type { Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { TINY } from "../settings.js";
import { edgesOf, type Tiling } from "../tiling.js";
import type { WhitenedCovariance } from "./whitening.js";

/** What counts as noise, and how much loading it gets. */
interface NoiseRule {
  /** The weakest modes may be this many times louder than in a diffuse field. */
  readonly margin: number;
  /** Noise is seen only in modes that are weaker than this share of the mean. */
  readonly weakShare: number;
  /** The load, as a share of the mean strength, is a r + b r² for the noise's share r, up to `most`. */
  readonly load: { readonly a: number; readonly b: number; readonly most: number };
}

/**
 * A held note's pattern can look like noise, and the encoding would lose the note by that. The search loses little,
 * while loud hiss would draw its peaks to where the array is most directive.
 */
const FOR_ENCODING: NoiseRule = { margin: 8, weakShare: 0.06, load: { a: 2, b: 0, most: 1 } };
const FOR_SEARCH: NoiseRule = { margin: 1.5, weakShare: Infinity, load: { a: 0, b: 80, most: 10 } };
/**
 * The loading that a model in full doubt gets at least, as a share of the mean strength. It falls toward the bass, where
 * a body changes little.
 */
const DOUBT_LOAD = { share: 0.02, fromHz: 1200 };
/** How long and how wide the noise is averaged. More is steadier, and slower to notice a gust. */
const AVERAGE = { seconds: 0.15, ratio: 1.2 };
/**
 * The past counts for at most this many times the present's energy. A loud sound would otherwise hide the hiss of the
 * pause after it, which would be taken for a source and for a misfit.
 */
const MOST_FALL = 3;

/**
 * [1 × mode]: the weights under which the modes' powers sum to the part of the microphones' energy that no sound field
 * explains. Noise is as strong in every mode, while sound hardly reaches the weakest. The sum is negative without noise.
 */
export function noiseWeightsOf(
  { diffuseShares, modeStrengths }: WhitenedCovariance,
  workspace: Workspace,
  { margin, weakShare } = FOR_ENCODING,
): Reals {
  const { bins, rows: modes } = modeStrengths;
  const firstWeak = modes - Math.max(1, Math.floor(modes / 3));
  const weights = workspace.reals(bins, modes);
  for (let bin = 0; bin < bins; bin++) {
    let all = TINY;
    let weak = 0;
    for (let mode = 0; mode < modes; mode++) {
      const strength = modeStrengths.get(bin, mode) * diffuseShares.get(bin, mode);
      all += strength / modes;
      if (mode >= firstWeak) weak += strength / (modes - firstWeak);
    }
    const visibility = Math.max(0, 1 - weak / all / weakShare);
    for (let mode = 0; mode < modes; mode++) {
      const share = (mode >= firstWeak ? modes / (modes - firstWeak) : 0) - (margin * weak) / all;
      weights.set(visibility * share * modeStrengths.get(bin, mode), bin, mode);
    }
  }
  return weights.transposed;
}

/**
 * Lets the loading follow what no sound field explains: sensor noise, wind, and the device's departures from its model.
 * Whitening would raise these until they look like sources. A row of the whitened snapshots is a mode of the diffuse
 * coherence, with strength λ. Under the fixed loading ℓ and an added load, its power is weighted by
 * (λ + ℓ) / (λ + ℓ + load). Gives the function that sets those weights from the modes' present powers.
 */
export function createNoiseLoading(tiling: Tiling, whitened: WhitenedCovariance, workspace: Workspace): () => void {
  const { searchWeights, modeWeights } = whitened;
  const weighForSearch = createWeigher(tiling, whitened, FOR_SEARCH, searchWeights, workspace);
  const weighForEncoding = createWeigher(tiling, whitened, FOR_ENCODING, modeWeights, workspace);
  return () => {
    weighForSearch();
    weighForEncoding();
    atMost(searchWeights, searchWeights, modeWeights);
  };
}

function createWeigher(
  { analysedBins: bins, binHz }: Tiling,
  whitened: WhitenedCovariance,
  rule: NoiseRule,
  modeWeights: Reals,
  workspace: Workspace,
): () => void {
  const { diffuseShares, modeStrengths, modePowers, misfit, sinceSearch } = whitened;
  const modes = modePowers.rows;
  const noiseWeights = noiseWeightsOf(whitened, workspace, rule);
  const average = createBinAverager(edgesOf(bins, AVERAGE.ratio), workspace);
  const heavier = workspace.reals(bins, modes);
  const [meanStrength, share, load, leastLoad] = [0, 1, 2, 3].map(() => workspace.reals(bins));
  const [now, recent] = [0, 1].map(() => workspace.reals(bins, 2));
  const [heardNow, noiseNow, heard, noise] = [now, recent].flatMap((pair) =>
    [0, 1].map((row) => pair.rowRange(row, 1)),
  );
  sumRows(meanStrength, modeStrengths.transposed, diffuseShares.transposed);
  divide(meanStrength, meanStrength, modes);
  const doubtLoad = workspace
    .reals(bins)
    .assign((bin) => DOUBT_LOAD.share * meanStrength.get(bin) * Math.min(1, (bin * binHz) / DOUBT_LOAD.fromHz) ** 2);
  const fixedLoad = workspace
    .reals(bins)
    .assign((bin) => modeStrengths.get(bin, modes - 1) * (1 - diffuseShares.get(bin, modes - 1)));

  const [kept, doubt] = [0, 1].map(() => workspace.scalar());
  const weigh = recorded(workspace, () => {
    sumRows(heardNow, modePowers.transposed, modeStrengths.transposed);
    sumRows(noiseNow, modePowers.transposed, noiseWeights);
    add(heardNow, heardNow, TINY);
    average(now);
    divide(share, heardNow, heard);
    times(share, share, MOST_FALL);
    atMost(share, share, kept);
    times(recent, recent, share);
    add(recent, recent, now);

    divide(share, noise, heard);
    atLeast(share, share, 0);
    times(load, share, rule.load.b);
    add(load, load, rule.load.a);
    times(load, load, share);
    atMost(load, load, rule.load.most);
    times(load, load, meanStrength);
    subtract(load, load, fixedLoad);
    times(leastLoad, doubtLoad, doubt);
    atLeast(load, load, leastLoad);
    add(heavier, modeStrengths, load);
    divide(modeWeights, modeStrengths, heavier);
  });
  return () => {
    kept.value = Math.exp(-sinceSearch.seconds / AVERAGE.seconds);
    doubt.value = misfit.doubt;
    weigh();
  };
}
