import { add, atLeast, atMost, divide, scale, squareRoot, times } from "../../kernels/elementwise.js";
import type { Building } from "../../kernels/memory/building.js";
import { recorded } from "../../kernels/memory/recording.js";
import { multiply } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import { createBassTuner } from "../detect/tones.js";
import { createCorrections } from "./corrections.js";
import { createPowerFit } from "./power-fit.js";
import { createProjection } from "./projection.js";
import { createSourceCeiling } from "./source-ceiling.js";
import { createSourceVectors, type SourceModel } from "./source-vectors.js";
import { createSurprise } from "./surprise.js";

/** The most power that a source gets back after Wiener weighting. More also raises what leaks into its beam. */
const MOST_SOURCE_RESTORATION = 4;
/** The same for the ambience that went with the sources. */
const MOST_AMBIENT_RESTORATION = 2;
/** The width of the seam to the linear encoding above 20 kHz. */
const TOP_FADE_HZ = 1000;
/**
 * While the scene is still and shows no departure, corrections are learnt from one new fit in so many. More save time, and
 * are slower to notice one.
 */
const STILL_FITS_PER_LESSON = 3;

/**
 * LCMP beams on the fitted covariance, Wiener-weighted. On the measured covariance they would cancel their source
 * as soon as its steering vector is slightly off.
 */
export function* createFittedBeams(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  workspace: Workspace,
): Building<SourceModel> {
  const { bins } = whitened.snapshots;
  const vectors = createSourceVectors(design, whitened.whitening, workspace);
  const tuneBass = createBassTuner(whitened, workspace);
  yield;
  const projection = createProjection(design, whitened, workspace);
  const model = createPowerFit(projection, vectors.fresh, whitened.steadiness, design.tiling, workspace);
  yield;
  const corrections = createCorrections(design, whitened, projection, model, workspace);
  yield;
  const surprise = design.tiling.allowsRests
    ? createSurprise(design.tiling.probes, whitened, projection, workspace)
    : undefined;
  const [estimates, signals] = [0, 1].map(() => workspace.matrices(bins, design.mostSources));
  const sourceGains = workspace.reals(bins, design.mostSources);
  const ambientGain = workspace.reals(bins);
  const sources = { vectors, estimates, signals, powers: model.powers, ambientGain };

  const allowedShareOf = createSourceCeiling(design, whitened, workspace);
  const [errorPowers, errorShares, sourcePowerGains, restoredPowers] = [0, 1, 2, 3].map(() =>
    workspace.reals(bins, design.mostSources),
  );
  // Above the analysed bins encoding is linear. A step there would ring before every onset.
  const fadeBins = bins > design.tiling.hop ? 0 : TOP_FADE_HZ / design.tiling.binHz;
  const topFade = workspace
    .reals(bins)
    .assign((bin) => Math.sin((Math.PI / 2) * Math.min(1, (bins - bin) / fadeBins)) ** 2);
  const ambientPowerGain = workspace.reals(bins);

  /** An estimate lacks the power of its own error, and the residual the ambience that went with the estimates. */
  const restorePowers = recorded(workspace, () => {
    times(errorPowers, model.posterior.diagonal.real, model.ambientPower);
    divide(errorShares, errorPowers, model.estimatePowers);
    add(sourcePowerGains, errorShares, 1);
    atMost(sourcePowerGains, sourcePowerGains, MOST_SOURCE_RESTORATION);
    times(restoredPowers, sourcePowerGains, model.estimatePowers);
  });
  const setGains = recorded(workspace, (allowedShare: Reals) => {
    times(sourcePowerGains, sourcePowerGains, allowedShare);
    squareRoot(sourceGains, sourcePowerGains);
    times(sourceGains, sourceGains, topFade);
    divide(ambientPowerGain, projection.diffuseRank, model.freeRank);
    atMost(ambientPowerGain, ambientPowerGain, MOST_AMBIENT_RESTORATION);
    atLeast(ambientPowerGain, ambientPowerGain, 1);
    squareRoot(ambientGain, ambientPowerGain);
  });

  const extract = recorded(workspace, (projected: Matrices) => {
    multiply(estimates, model.posterior, projected);
    scale(signals, estimates, sourceGains);
  });

  let stillFits = 0;
  let hasLesson = false;

  return {
    sources,
    isSurprised: surprise?.isSurprised,
    fit(directions, { rested, isStill }) {
      const tunings = tuneBass();
      const stays = rested && vectors.stays(directions, tunings);
      if (!stays) {
        vectors.aim(directions, tunings, corrections.apply);
        projection.aim(vectors.whitened);
      }
      projection.measure();
      if (!stays) surprise?.expect();
      model.fit(stays);
      restorePowers();
      setGains(allowedShareOf(restoredPowers, vectors.steering));
      const isSettled = isStill && whitened.misfit.departure === 0;
      hasLesson = !stays && (!isSettled || stillFits++ % STILL_FITS_PER_LESSON === 0);
    },
    learn() {
      if (hasLesson) corrections.learn(vectors.steering);
    },
    extract: () => extract(projection.project()),
  };
}
