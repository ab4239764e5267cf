import {
  add,
  assign,
  atLeast,
  atMost,
  divide,
  inverseRoot,
  scale,
  squareRoot,
  subtract,
  sumRows,
  times,
} from "../../kernels/elementwise.js";
import { blurBins, createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { rowEnergies } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { noiseWeightsOf } from "../covariance/noise-loading.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { TINY } from "../settings.js";
import { edgesOf } from "../tiling.js";
import { createFillShare } from "./fill-share.js";

/** The ratio of the edges of a band that has one envelope. Wider flutters less, and follows the spectrum less. */
const ENVELOPE_BAND_RATIO = 1.15;
/** Passes that round off the bands' edges. A step between two bins of a partial makes sidebands. */
const BLUR_PASSES = 4;
/** How long the envelope remembers, for noise and for a held note. Longer flutters less, and lets a clap ring on. */
const MEMORY_SECONDS = { noise: 0.021, note: 0.2 };
/**
 * The envelope's power is at most this many times that of the last frame, since a frame's fill also sounds before its
 * onset, and this many times that of the present, so that it stops with the sound.
 */
const MOST_RISE = 2;
/** A residual below this share of what was heard is the sources' own error. More keeps tones purer, and dries rooms. */
const MASKED_SHARE = 0.06;
/**
 * This much is taken off the fill's power: a share of what was heard in its bin, and of the mean of all bins. Where nothing is
 * left, as beside a dry source or above a recording's band, the fill takes no time.
 */
const INAUDIBLE = { ofBin: 1e-4, ofAll: 1e-7 };
/** Wind and hiss get no fill. So many times what is seen of them is taken off, since the estimate wavers. */
const NOISE_MARGIN = 1.5;

/**
 * Divides the residual [mode × 1] by its envelope, in place, and gives the envelope [1 × 1] of the fill. What is delayed
 * in between and then multiplied by it has the level of the present, so that a transient is not heard a second time.
 */
export function createFlattener(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  workspace: Workspace,
): (residual: Matrices, searched: boolean) => Reals {
  const { analysedBins: bins, hopSeconds } = design.tiling;
  const { snapshotPowers, ring, modeStrengths, steadiness } = whitened;
  const noiseWeights = noiseWeightsOf(whitened, workspace);
  const average = createBinAverager(edgesOf(bins, ENVELOPE_BAND_RATIO), workspace);
  const averageAll = createBinAverager([0, bins], workspace);
  const [noiseKept, noteKept] = [MEMORY_SECONDS.noise, MEMORY_SECONDS.note].map((time) => Math.exp(-hopSeconds / time));
  const perBin = (): Reals => workspace.reals(bins);
  const [calm, kept, ceiling, total, sound, unmasked, audible, inaudible, maskedInBin, share, envelope, inverse] =
    Array.from({ length: 12 }, perBin);
  const writeShare = createFillShare(design, whitened, workspace);
  const residualPowers = workspace.reals(bins, modeStrengths.rows);
  const [now, recent] = [0, 1].map(() => workspace.reals(bins, 3));
  const [leftNow, heardNow, noiseNow, left, heard, noise] = [now, recent].flatMap((all) =>
    [0, 1, 2].map((row) => all.rowRange(row, 1)),
  );

  const followSteadiness = recorded(workspace, () => {
    assign(calm, steadiness);
    blurBins(calm, BLUR_PASSES);
    times(kept, calm, noteKept - noiseKept);
    add(kept, kept, noiseKept);
  });

  const hear = recorded(workspace, (column: number) =>
    sumRows(heardNow, snapshotPowers.column(column).transposed, modeStrengths.transposed),
  );
  const flatten = recorded(workspace, (residual: Matrices) => {
    rowEnergies(residualPowers, residual);
    sumRows(leftNow, residualPowers.transposed, modeStrengths.transposed);
    sumRows(noiseNow, residualPowers.transposed, noiseWeights);
    average(now);
    blurBins(now, BLUR_PASSES);
    add(now, now, TINY);
    times(ceiling, left, MOST_RISE);
    subtract(recent, recent, now);
    times(recent, recent, kept);
    add(recent, recent, now);

    times(total, heard, MASKED_SHARE);
    add(total, total, left);
    times(sound, noise, -NOISE_MARGIN);
    atMost(sound, sound, 0);
    add(sound, sound, left);
    atLeast(sound, sound, 0);
    divide(unmasked, sound, total);
    atMost(audible, left, ceiling);
    times(ceiling, leftNow, MOST_RISE);
    atMost(audible, audible, ceiling);
    times(audible, audible, unmasked);
    times(inaudible, heard, INAUDIBLE.ofAll);
    averageAll(inaudible);
    times(maskedInBin, heard, INAUDIBLE.ofBin);
    add(inaudible, inaudible, maskedInBin);
    subtract(audible, audible, inaudible);
    atLeast(audible, audible, 0);
    squareRoot(envelope, audible);
    times(envelope, envelope, share);

    inverseRoot(inverse, left, TINY);
    scale(residual, residual, inverse);
  });
  return (residual, searched) => {
    if (searched) {
      followSteadiness();
      writeShare(share, calm);
    }
    hear(ring.served);
    flatten(residual);
    return envelope;
  };
}
