// Stage I of Qiao et al. The network gives each loudspeaker's share p of a tile, and the complex filters follow from
// them: diag(p) Bᴴ C⁻¹, for the covariance C = B diag(p) Bᴴ + D + noise. The twin of `training/network.py`.
import { add, atLeast, atMost, copy, divide, scale, subtract, sumRows, times } from "../kernels/elementwise.js";
import { invert } from "../kernels/hermitian.js";
import { exponential, tanh } from "../kernels/network.js";
import { multiply, multiplyHermitian } from "../kernels/product.js";
import type { Matrices, Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { DIRECTION_FEATURES, type NeuralDesign } from "./design.js";
import type { Features } from "./features.js";
import { createMemory, denseNamed } from "./layers.js";

/** The logarithms of the loudspeakers' power and of the noise, against the diffuse field, are centre + reach · tanh. */
const CENTRES = [0, 3.4];
const REACHES = [5, 4.6];
const LARGEST_LOGIT = 40;
/** A smaller share is nothing, and would lead to slow denormal numbers. */
const LEAST_SHARE = 1e-9;

/** The filters are formed for this many bins at a time, so that B stays in the cache. */
const BLOCK_BINS = 8;

export interface Loudspeakers {
  /** [memory × 1]: what the network has made of the features. */
  readonly state: Reals;
  /** [loudspeaker × 1], with a sum of 1. */
  readonly shares: Reals;
  /** [loudspeaker × 1] */
  readonly signals: Matrices;
  /** [SN3D channel × 1]: the diffuse field that is left. */
  readonly ambience: Matrices;
  /** [mode × 1]: the same as the array hears it. */
  readonly residual: Matrices;
}

/** The result is reused. */
export function createLoudspeakers(
  { tables, tiling: { bandBins: bins }, weights }: NeuralDesign,
  workspace: Workspace,
): (features: Features) => Loudspeakers {
  const [steering, diffuse] = [tables.steering, tables.diffuse].map((table) => workspace.load(table));
  const { rows: modes, columns: count } = steering;
  const remember = createMemory(weights, bins, workspace);
  const weigh = denseNamed("weigh", weights, workspace);
  const prior = workspace.constants(count, 1, (loudspeaker) => weights.prior[loudspeaker]);
  const [centres, reaches] = [CENTRES, REACHES].map((each) => workspace.constants(2, 1, (row) => each[row]));
  const diffuseShares = workspace.loadReals(tables.shares);
  const [noiseShares, diagonal] = [0, 1].map(() => workspace.reals(bins, modes));
  subtract(noiseShares, 1, diffuseShares);

  const verdict = workspace.reals(bins, DIRECTION_FEATURES + 2);
  const levels = verdict.rowRange(DIRECTION_FEATURES, 2);
  let trusts: Reals[] | undefined;
  const [directPower, noisePower] = [0, 1].map((row) => levels.rowRange(row, 1));
  const [shares, mapLogits, powers] = [0, 1, 2].map(() => workspace.reals(bins, count));
  const total = workspace.reals(bins);
  const [heard, residual] = [0, 1].map(() => workspace.matrices(bins, modes));
  const signals = workspace.matrices(bins, count);
  const ambience = workspace.matrices(bins, diffuse.rows);
  const weighted = workspace.matrices(BLOCK_BINS, modes, count);
  const covariance = workspace.matrices(BLOCK_BINS, modes, modes);
  const blocks = Array.from({ length: Math.ceil(bins / BLOCK_BINS) }, (_, index) => {
    const range = [index * BLOCK_BINS, Math.min(BLOCK_BINS, bins - index * BLOCK_BINS)] as const;
    const [ownWeighted, ownCovariance] = [weighted, covariance].map((matrices) => matrices.binRange(0, range[1]));
    const [ownSteering, ownResidual, ownSignals] = [steering, residual, signals].map((all) => all.binRange(...range));
    const [ownPowers, ownDiagonal] = [powers, diagonal].map((all) => all.binRange(...range));
    const ownHeard = heard.binRange(...range);
    return (): void => {
      scale(ownWeighted.transposed, ownSteering.transposed, ownPowers);
      multiplyHermitian(ownCovariance, ownWeighted, ownSteering.adjoint);
      add(ownCovariance.diagonal.real, ownCovariance.diagonal.real, ownDiagonal);
      invert(ownCovariance);
      multiply(ownResidual, ownCovariance, ownHeard);
      multiply(ownSignals, ownWeighted.adjoint, ownResidual);
    };
  });
  let result: Loudspeakers | undefined;

  return (features) => {
    const state = remember(features.tile);
    weigh(verdict, state);
    const [own, shared] = features.directions;
    trusts ??= [verdict.rowRange(0, own.columns).transposed, verdict.rowRange(own.columns, shared.columns).transposed];
    sumRows(shares, own, trusts[0]);
    sumRows(mapLogits, shared, trusts[1]);
    add(shares, shares, mapLogits);
    add(shares, shares, prior);
    atLeast(shares, shares, -LARGEST_LOGIT);
    atMost(shares, shares, LARGEST_LOGIT);
    exponential(shares, shares);
    sumRows(total, shares.transposed);
    divide(shares, shares, total);
    atLeast(shares, shares, LEAST_SHARE);
    tanh(levels, levels);
    times(levels, levels, reaches);
    add(levels, levels, centres);
    exponential(levels, levels);
    times(powers, shares, directPower);
    times(diagonal, noiseShares, noisePower);
    add(diagonal, diagonal, diffuseShares);

    copy(heard, features.modes);
    for (const filterBlock of blocks) filterBlock();
    multiply(ambience, diffuse, residual);
    result ??= { state, shares, signals, ambience, residual };
    return result;
  };
}
