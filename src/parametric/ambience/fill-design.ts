// The default method's fill: plane waves that bring only (I − E D Eᴴ)^½, what the linear encoder E cannot deliver.
import { add, divide } from "../../kernels/elementwise.js";
import { multiplyReal } from "../../kernels/product.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { harmonicsOf, orderOfChannel } from "../../math/harmonics.js";
import { layeredWaves } from "./layered-waves.js";
import { matrixFunction, productOf, rootOfRest } from "./matrix-function.js";
import type { WaveContext, WaveLayer } from "./plane-waves.js";

export function fillWaves(context: WaveContext): WaveLayer[] {
  const overlap = overlapOf(context);
  return layeredWaves(context).map((layer) => ({
    ...layer,
    overlap: overlapOfPairs(overlap, layer, context.order, context.workspace),
  }));
}

/**
 * F [mode × N3D channel], such that (I − E D Eᴴ)^½ = I − V F, with D loaded.
 * With V = Y W Aᴴ Tᴴ, E = V T and E D Eᴴ = V Vᴴ. So F = (I + (I − Vᴴ V)^½)⁻¹ Vᴴ.
 */
function overlapOf({ crossCovariance, whitening, workspace }: WaveContext): Matrices {
  const share = (values: Reals): void => {
    rootOfRest(values);
    add(values, values, 1);
    divide(values, 1, values);
  };
  const whitened = productOf(crossCovariance, whitening.adjoint, workspace);
  const shares = matrixFunction(productOf(whitened.adjoint, whitened, workspace), share, workspace);
  return productOf(shares, whitened.adjoint, workspace);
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
