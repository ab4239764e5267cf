import { add, divide, scale, times } from "../../kernels/elementwise.js";
import type { Building } from "../../kernels/memory/building.js";
import { recorded } from "../../kernels/memory/recording.js";
import { subtractProduct } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Sources } from "../beams/source-vectors.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { createFlattener } from "./envelope.js";
import { rootOfRest } from "./matrix-function.js";
import { createPaths } from "./paths.js";

/**
 * Encodes what the sources leave of the spectra, as [SN3D channel × 1] in every bin. `searched` says that the modes'
 * weights and the steadiness are new.
 */
export type AmbienceEncoder = (spectra: Matrices, sources: Sources, searched: boolean) => Matrices;

/** Sends all of the residual through decorrelated plane waves (McCormack et al. 2022, eqs 23-27). */
export function* createPublishedAmbience(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  workspace: Workspace,
): Building<AmbienceEncoder> {
  const paths = yield* createPaths(design, whitened, workspace);
  const unity = workspace.scalar(1);
  return (spectra, sources) => {
    paths.take(spectra);
    paths.residualOf(sources);
    scale(paths.linear, paths.linear, 0);
    return paths.encodeWithWaves(unity, unity);
  };
}

/** Keeps the residual's waveform through the linear encoder E, and fills in only (I − E D Eᴴ)^½ from plane waves. */
export function* createFilledAmbience(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  workspace: Workspace,
): Building<AmbienceEncoder> {
  const paths = yield* createPaths(design, whitened, workspace);
  const { modeWeights, diffuseShares } = whitened;
  const flatten = createFlattener(design, whitened, workspace);
  const [overlapGains, fixedOverlaps, divisor] = [0, 1, 2].map(() =>
    workspace.reals(modeWeights.bins, modeWeights.rows),
  );
  /** w / (1 + (1 − w s)^½): how far the fill gives way to a mode with the diffuse share s and the weight w. */
  const writeOverlaps = (out: Reals, weights: Reals | number): void => {
    times(divisor, diffuseShares, weights);
    rootOfRest(divisor);
    add(divisor, divisor, 1);
    divide(out, weights, divisor);
  };
  writeOverlaps(fixedOverlaps, 1);
  // The overlap is taken off, so its gains are negative.
  times(fixedOverlaps, fixedOverlaps, -1);
  const leaveRest = recorded(workspace, ({ vectors, signals }: Sources) => {
    subtractProduct(paths.linear, vectors.whitened, signals);
    scale(paths.linear, paths.linear, modeWeights);
  });
  return (spectra, sources, searched) => {
    paths.take(spectra);
    const envelope = design.fill > 0 ? flatten(paths.residualOf(sources), searched) : undefined;
    leaveRest(sources);
    if (!envelope) return paths.encodeLinearly();
    if (searched) {
      writeOverlaps(overlapGains, modeWeights);
      divide(overlapGains, overlapGains, fixedOverlaps);
    }
    return paths.encodeWithWaves(envelope, overlapGains);
  };
}
