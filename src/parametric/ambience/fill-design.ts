// The default method's fill: plane waves that bring only (I − E D Eᴴ)^½, what the linear encoder E cannot deliver.

import { add, divide } from "../../kernels/elementwise.js";
import { multiply, multiplyHermitian, multiplyReal } from "../../kernels/product.js";
import { type Batch, mapDistinctBins } from "../../kernels/tables/distinct.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { harmonicsOf, orderOfChannel } from "../../math/harmonics.js";
import { layeredWaves } from "./layered-waves.js";
import { createMatrixFunction, rootOfRest } from "./matrix-function.js";
import type { WaveContext, WaveLayer } from "./plane-waves.js";

export function fillWaves(context: WaveContext): WaveLayer[] {
  const { crossCovariance, whitening, firstSharedBin, order, workspace } = context;
  const build = (cross: Matrices, toModes: Matrices): Batch<[Matrices]> => createOverlap(cross, toModes, workspace);
  const [overlap] = mapDistinctBins([crossCovariance, whitening], firstSharedBin, build, workspace);
  return layeredWaves(context).map((layer) => ({
    ...layer,
    overlap: overlapOfPairs(overlap, layer, order, workspace),
  }));
}

/**
 * F [mode × N3D channel], such that (I − E D Eᴴ)^½ = I − V F, with D loaded.
 * With V = Y W Aᴴ Tᴴ, E = V T and E D Eᴴ = V Vᴴ. So F = (I + (I − Vᴴ V)^½)⁻¹ Vᴴ.
 */
function createOverlap(crossCovariance: Matrices, whitening: Matrices, workspace: Workspace): Batch<[Matrices]> {
  const share = (values: Reals): void => {
    rootOfRest(values);
    add(values, values, 1);
    divide(values, 1, values);
  };
  const whitened = workspace.matricesLike(crossCovariance);
  const gram = workspace.matricesLike(whitening);
  const overlap = workspace.matricesLike(whitened.adjoint);
  const shares = createMatrixFunction(gram, share, workspace);
  const run = (): void => {
    multiply(whitened, crossCovariance, whitening.adjoint);
    multiplyHermitian(gram, whitened.adjoint, whitened);
    shares.run();
    multiply(overlap, shares.results[0], whitened.adjoint);
  };
  return { results: [overlap], run };
}

/** F Y, for the sums and differences of paired waves. */
function overlapOfPairs(
  overlap: Matrices,
  { beams, sets, choices }: WaveLayer,
  order: number,
  workspace: Workspace,
): Matrices {
  const tables = sets.map((directions) => {
    const harmonics = harmonicsOf(order, directions);
    return workspace.constants(beams.rows, overlap.columns, (signal, channel) =>
      orderOfChannel(channel) % 2 === Math.floor(signal / directions.length)
        ? harmonics[signal % directions.length][channel]
        : 0,
    );
  });
  const out = workspace.matricesLike(beams.adjoint);
  for (const [group, set] of choices.entries()) {
    const [to, from] = [out, overlap].map((matrices) => matrices.transposed.binRange(group * LANES, 1));
    multiplyReal(to, tables[set], from);
  }
  return out;
}
