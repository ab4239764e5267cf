// The default method's plane waves: layers of twelve, on icosahedra. Where the ear resolves partials, each wave keeps
// one direction and one delay, so it is a true convolution and adds no sidebands. Higher up they change from one vector
// of bins to the next, which fills each of the ear's bands evenly.
import { addScaled, copy, inverseRoot, scale, sumRows, times } from "../../kernels/elementwise.js";
import { shareMatrices } from "../../kernels/tables/shared.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { ICOSAHEDRA } from "../../math/icosahedron.js";
import { scatterDelays, scramblePhases, tabulateDelays, windPhases } from "../../signal/decorrelator.js";
import { TINY } from "../settings.js";
import { productOf } from "./matrix-function.js";
import { diffusePowers, invertRoots, type WaveContext, type WaveLayer } from "./plane-waves.js";

/** High up the ear joins many bins, so few waves in each are enough. More are smoother, and cost time. */
const LAYERS = [
  { belowHz: Infinity, firstPose: 0, delays: [1, 2, 3, 4, 1, 3] },
  { belowHz: 5000, firstPose: 3, delays: [2, 4, 1, 3, 2, 4] },
  { belowHz: 1600, firstPose: 1, delays: [3, 1, 4, 2, 2, 1] },
];
/** The unit of those delays. Longer is more diffuse, and leaves a gliding partial behind as a second one. */
const DELAY_STEP_SECONDS = 0.0135;
/** From here up the waves change with each vector of bins. */
export const TURNING_HZ = 2500;
/** A layer fades out over this share of its bins. */
const FADE_SHARE = 0.25;
/**
 * Directional capsules hear less of a diffuse field than of their own noise, and in the treble the two look alike.
 * There the fill gives way by this power of that ratio: 1.7 dB for cardioids. More hisses less, and dulls rooms.
 */
const HISS = { fromHz: 8000, fullHz: 16_000, exponent: 0.35 };
const PAIRS = ICOSAHEDRA[0].length;
const CORNERS = ICOSAHEDRA.map((axes) => [...axes, ...axes.map(([x, y, z]): Vector => [-x, -y, -z])]);

/** Each wave carries an equal share of a diffuse field. */
export function layeredWaves(context: WaveContext): WaveLayer[] {
  const { binHz, steering, coherence, whitening, random, workspace } = context;
  const tops = LAYERS.map(({ belowHz }) => Math.min(coherence.bins, LANES * Math.ceil(belowHz / binHz / LANES)));
  const turningBin = LANES * Math.ceil(TURNING_HZ / binHz / LANES);
  const presenceOf = (layer: number, bin: number): number => {
    const room = tops[layer] < coherence.bins ? (tops[layer] - bin) / (FADE_SHARE * tops[layer]) : 1;
    return Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, room))) ** 2;
  };
  const hissCuts = hissCutsOf(context);
  const flattening = flatteningOf(context);

  return LAYERS.map(({ firstPose, delays }, layer) => {
    const bins = tops[layer];
    const smoothBins = Math.min(bins, turningBin);
    const choices = Array.from(
      { length: Math.ceil(bins / LANES) },
      (_, group) => (firstPose + Math.max(0, group + 1 - turningBin / LANES)) % CORNERS.length,
    );
    const responses = workspace.matrices(bins, steering.microphoneCount, 2 * PAIRS);
    for (const [group, pose] of choices.entries()) {
      for (const [wave, direction] of CORNERS[pose].entries()) {
        steering.write(responses, wave, direction, group * LANES, Math.min(bins, (group + 1) * LANES));
      }
    }
    const ofModes = productOf(responses.adjoint, whitening.adjoint, workspace);
    scale(ofModes, ofModes, flattening);
    const beams = productOf(ofModes, whitening, workspace);
    const [powers, gains] = [0, 1].map(() => workspace.reals(bins, beams.rows));
    const shares = workspace.reals(bins).assign((bin) => {
      const waves = 2 * PAIRS * LAYERS.reduce((sum, _, other) => sum + presenceOf(other, bin) ** 2, 0);
      return presenceOf(layer, bin) / Math.sqrt(waves * hissCuts.get(bin));
    });
    diffusePowers(powers, beams, context);
    inverseRoot(gains, powers, TINY);
    times(gains, gains, shares);
    scale(beams, beams, gains);
    shareMatrices(beams, context.firstSharedBin);
    windPhases(beams.binRange(0, smoothBins), random, workspace);
    if (smoothBins < bins) scramblePhases(beams.binRange(smoothBins, bins - smoothBins), random, workspace);

    const scattered = scatterDelays(bins, context, random);
    const delayOf = (bin: number, pair: number): number =>
      bin < smoothBins
        ? Math.max(1, Math.round((delays[pair] * DELAY_STEP_SECONDS) / context.hopSeconds))
        : scattered(bin, pair);
    return {
      beams: paired(beams, workspace),
      sets: ICOSAHEDRA,
      choices,
      paired: true,
      delays: tabulateDelays(bins, PAIRS, delayOf),
    };
  });
}

/** [1 × mode]: g = Λ λ^−½, for the eigenvalues λ of D and the loaded ones Λ. Then D^−½ = Tᴴ diag(g) T. */
function flatteningOf({ modeStrengths, diffuseShares, workspace }: WaveContext): Reals {
  const gains = workspace.reals(modeStrengths.bins, modeStrengths.rows);
  times(gains, diffuseShares, modeStrengths);
  invertRoots(gains, workspace);
  times(gains, gains, modeStrengths);
  return gains.transposed;
}

function hissCutsOf({ binHz, coherence, workspace }: WaveContext): Reals {
  const cuts = workspace.reals(coherence.bins);
  sumRows(cuts, coherence.diagonal.real.transposed, 1 / coherence.rows);
  return cuts.assign((bin) => {
    const depth = Math.max(0, Math.min(1, (bin * binHz - HISS.fromHz) / (HISS.fullHz - HISS.fromHz)));
    return Math.max(1 / 3, Math.min(1, cuts.get(bin))) ** (-HISS.exponent * depth);
  });
}

/** Opposite waves share a delay, so their sums and differences can be formed before it. */
function paired(beams: Matrices, workspace: Workspace): Matrices {
  const [near, far] = [0, PAIRS].map((first) => beams.rowRange(first, PAIRS));
  const signals = workspace.matricesLike(beams);
  for (const [part, sign] of [1, -1].entries()) {
    const rows = signals.rowRange(part * PAIRS, PAIRS);
    copy(rows, near);
    addScaled(rows, far, sign);
  }
  return signals;
}
