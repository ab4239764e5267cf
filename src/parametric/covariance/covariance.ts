import { assign } from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Tiling } from "../tiling.js";
import type { History, Ring } from "./history.js";

/**
 * C = X diag(w) Xᴴ in every analysed bin, kept as its snapshots X and their weights w. That is cheaper to renew than
 * C, and lets each stage form only the part of C that it needs.
 */
export interface Covariance {
  /** [microphone × frame] */
  readonly snapshots: Matrices;
  /** [1 × frame], the same in every bin. */
  readonly weights: Reals;
  /** [1 × 1]: the variance of a power that is estimated from C, over its square. Σ w², for weights that sum to 1. */
  readonly uncertainty: Reals;
  readonly ring: Ring;
}

export function uncertaintyOf(taper: Tiling["taper"]): number {
  return taper.reduce((sum, weight) => sum + weight ** 2, 0);
}

/** Gives the covariance of the frames in `history` as they now stand, under the tiling's taper. */
export function createCovariance(
  { taper, analysedBins }: Tiling,
  { frames, ring }: History,
  workspace: Workspace,
): () => Covariance {
  const { length } = taper;
  const tapers = taper.map((_, newest) =>
    workspace.constants(1, length, (_row, column) => taper[(column - newest - 1 + length) % length]),
  );
  const weights = workspace.constants(1, length);
  const uncertainty = workspace.scalar(uncertaintyOf(taper));
  const covariance = { snapshots: frames.binRange(0, analysedBins), weights, uncertainty, ring };
  const weigh = recorded(workspace, (newest: number) => assign(weights, tapers[newest]));
  return () => {
    weigh(ring.newest);
    return covariance;
  };
}
