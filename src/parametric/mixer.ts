import { addScaled, assign, scale, subtract, times } from "../kernels/elementwise.js";
import { addRealProduct, multiplyReal } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { channelCountOf } from "../math/harmonics.js";
import type { ParametricDesign } from "./design.js";
import { createLimit } from "./limit.js";
import type { Sources } from "./source-vectors.js";

/** Linear gains of the two streams. They are read in every frame. */
export interface Balance {
  readonly sources: number;
  readonly ambience: number;
}

/**
 * Encodes the sources and adds the ambience (McCormack et al. 2022, eqs 22 and 28), as [SN3D channel × 1].
 * The fallback's bands count as ambience. With `apart`, the channels of the sources are followed by those of the ambience instead.
 */
export function createMixer(
  design: ParametricDesign,
  balance: Balance,
  apart: boolean,
  workspace: Workspace,
): (spectra: Matrices, sources: Sources, ambience: Matrices, linear?: Matrices) => Matrices {
  const { analysedBins, hop } = design.tiling;
  const channels = channelCountOf(design.order);
  const limitOf = design.method === "parametric" ? createLimit(design, workspace) : undefined;
  const linearShares = workspace.reals(hop + 1).assign((bin) => design.fallback?.shares[bin] ?? 0);
  const [ownShares, limit, gain] = [0, 1, 2].map(() => workspace.reals(hop + 1));
  const limitAnalysed = limit.binRange(0, analysedBins);
  subtract(ownShares, 1, linearShares);
  assign(limit, ownShares);
  const balanced = workspace.matrices(analysedBins, design.mostSources);
  const out = workspace.matrices(hop + 1, apart ? 2 * channels : channels);
  const directOut = out.rowRange(0, channels).binRange(0, analysedBins);
  const ambientOut = out.rowRange(out.rows - channels, channels);
  const encodeSources = apart ? multiplyReal : addRealProduct;

  return (spectra, { vectors, signals }, ambience, linear) => {
    if (limitOf) times(limitAnalysed, ownShares, limitOf(spectra, signals, ambience));
    times(gain, limit, balance.ambience);
    scale(ambientOut, ambience, gain);
    if (linear) {
      times(gain, linearShares, balance.ambience);
      addScaled(ambientOut, linear, gain);
    }
    times(gain, limit, balance.sources);
    scale(balanced, signals, gain);
    encodeSources(directOut, vectors.harmonics, balanced);
    return out;
  };
}
