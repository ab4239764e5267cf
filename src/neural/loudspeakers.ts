// Stage I of Qiao et al. The network gives each loudspeaker's share p of a tile, and the complex filters follow from
// them: diag(p) Bᴴ C⁻¹, for the covariance C = B diag(p) Bᴴ + D + noise. The twin of `training/network.py`.

import { BLOCK_BINS, type Block, blocksOf } from "../kernels/blocks.js";
import { add, atLeast, atMost, copy, divide, scale, subtract, sumRows, times } from "../kernels/elementwise.js";
import { solve } from "../kernels/hermitian.js";
import { recorded } from "../kernels/memory/recording.js";
import { exponential, tanh } from "../kernels/network.js";
import { multiply, multiplyHermitian } from "../kernels/product.js";
import { sumOuterProducts } from "../kernels/tables/outer-products.js";
import { loadTable } from "../kernels/tables/shared.js";
import { LANES, type Matrices, type Reals } from "../kernels/view.js";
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
  const [gathering, diffuse] = [loadTable(tables.gathering, workspace), workspace.load(tables.diffuse)];
  const outerProducts = tables.outerProducts.map((table) => table && workspace.floatsFrom(table));
  const { rows: count, columns: modes } = gathering;
  const memory = createMemory(weights, bins, workspace);
  const weigh = denseNamed("weigh", weights, workspace);
  const prior = workspace.constants(count, 1, (loudspeaker) => weights.prior[loudspeaker]);
  const [centres, reaches] = [CENTRES, REACHES].map((each) => workspace.constants(2, 1, (row) => each[row]));
  const diffuseShares = workspace.loadReals(tables.shares);
  const [noiseShares, diagonal] = [0, 1].map(() => workspace.reals(bins, modes));
  subtract(noiseShares, 1, diffuseShares);

  const verdict = workspace.reals(bins, DIRECTION_FEATURES + 2);
  const levels = verdict.rowRange(DIRECTION_FEATURES, 2);
  const [directPower, noisePower] = [0, 1].map((row) => levels.rowRange(row, 1));
  const shares = workspace.reals(bins, count);
  const residual = workspace.matrices(bins, modes);
  const signals = workspace.matrices(bins, count);
  const ambience = workspace.matrices(bins, diffuse.rows);
  const result = { state: memory.state, shares, signals, ambience, residual };
  const spares = {
    powers: workspace.reals(BLOCK_BINS, count),
    total: workspace.reals(BLOCK_BINS),
    weighted: workspace.matrices(LANES, count, modes),
    covariance: workspace.matrices(LANES, modes, modes),
  };

  const shareOut = ({ part, spare }: Block, [own, shared]: Features["directions"]): void => {
    const [out, mapLogits, total] = [part(shares), spare(spares.powers), spare(spares.total)];
    sumRows(out, part(own), part(verdict).rowRange(0, own.columns).transposed);
    sumRows(mapLogits, shared, part(verdict).rowRange(own.columns, shared.columns).transposed);
    add(out, out, mapLogits);
    add(out, out, prior);
    atLeast(out, out, -LARGEST_LOGIT);
    atMost(out, out, LARGEST_LOGIT);
    exponential(out, out);
    sumRows(total, out.transposed);
    divide(total, 1, total);
    times(out, out, total);
    atLeast(out, out, LEAST_SHARE);
  };
  /** Turns the modes in `residual` into C⁻¹ x, and those into the signals. B alone fills the nearest cache, so it takes one vector of bins. */
  const filter = ({ part, firstBin }: Block): void => {
    const { weighted, covariance } = spares;
    const powers = spares.powers.binRange(0, LANES);
    times(powers, part(shares), part(directPower));
    const adjoint = part(gathering);
    const products = outerProducts[firstBin / LANES];
    if (products) sumOuterProducts(covariance, products, powers);
    else {
      scale(weighted, adjoint, powers);
      multiplyHermitian(covariance, adjoint.adjoint, weighted);
    }
    add(covariance.diagonal.real, covariance.diagonal.real, part(diagonal));
    solve(part(residual), covariance);
    multiply(part(signals), adjoint, part(residual));
    scale(part(signals), part(signals), powers);
  };
  const pan = recorded(workspace, (tile: Reals, directions: Features["directions"]) => {
    memory.remember(tile);
    weigh(verdict, memory.state);
    tanh(levels, levels);
    times(levels, levels, reaches);
    add(levels, levels, centres);
    exponential(levels, levels);
    times(diagonal, noiseShares, noisePower);
    add(diagonal, diagonal, diffuseShares);
    for (const block of blocksOf(bins)) shareOut(block, directions);
    for (const block of blocksOf(bins, LANES)) filter(block);
    multiply(ambience, diffuse, residual);
  });
  return ({ tile, directions, modes: served }) => {
    copy(residual, served);
    pan(tile, directions);
    return result;
  };
}
