import {
  add,
  assign,
  atLeast,
  atMost,
  copy,
  divide,
  squareRoot,
  subtract,
  sumRows,
  times,
  writeRamp,
} from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { invert } from "../../kernels/hermitian.js";
import { recorded } from "../../kernels/memory/recording.js";
import { innerProducts, multiply } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Tiling } from "../tiling.js";
import type { Projection } from "./projection.js";
import { createShareSmoother } from "./smoothing.js";

/** Rounds of a fit to new candidates, and to those of the last fit. More part close sources better. */
const ROUNDS = { anew: 2, again: 1 };
/** The share of the energy that ambience starts from, when the first source is new. */
const FIRST_AMBIENT_SHARE = 0.3;
/** The share of a matched filter's output that a source starts from: when it is new, and at least. */
const FIRST_SOURCE_SHARE = { fresh: 0.5, least: 0.01 };
/** Each later candidate starts at this share of the one before, which settles the bins that cannot tell them apart. */
const RANK_SHARE = 0.3;
/** Ambience is never below this share of the energy: no steering vector is more exact. */
const LEAST_AMBIENT_SHARE = 3e-4;
/** Where the sources explain nearly all that the array can hear, this keeps the ambient power from being a guess. */
const LEAST_FREE_RANK = 0.3;
/** Standard deviations by which a beam must pass the ambience in it. More lets fewer false sources through. */
const SIGNIFICANCE = 3.2;
/** How much a source's showing in the rest of its band counts, and the most that one bin adds to that. */
const BAND_EVIDENCE = { weight: 0.3, mostBins: 18, mostPerBin: 3 };
/** A source fades in while its evidence is within this share of the threshold. */
const SOFTNESS = 0.3;

/** The model C ≈ B diag(p) Bᴴ + σ D of the whitened covariance. All reals are columns. */
export interface PowerFit {
  /** p, with the sources that were dropped at 0. */
  readonly powers: Reals;
  /** σ. */
  readonly ambientPower: Reals;
  /** [source × source]: H = (G + σ / p)⁻¹. H Bᴴ x estimates the sources, with an error covariance of σ H. */
  readonly posterior: Matrices;
  /** [source × source]: H R. */
  readonly estimateByProjection: Matrices;
  /** From 0 for a source that was dropped to 1. */
  readonly presence: Reals;
  /** diag(H R H): the power of those estimates. */
  readonly estimatePowers: Reals;
  /** How many independent signals of a diffuse field are left beside those estimates. */
  readonly freeRank: Reals;
  /** The fresh candidates start anew. The others go on from the last fit, so steady sound stays so. */
  fit(hasSameCandidates?: boolean): void;
}

/**
 * Fits the powers by maximum likelihood, with the fixed-point rounds of sparse Bayesian learning.
 * Then drops each source that is no stronger than the ambience in its beam.
 */
export function createPowerFit(
  projection: Projection,
  fresh: Reals,
  steadiness: Reals,
  tiling: Tiling,
  workspace: Workspace,
): PowerFit {
  const { gram, diffuseGram, covariance, energy, diffuseRank, uncertainty } = projection;
  const { bandEdges } = tiling;
  const { bins, rows: sources } = gram;
  const perSource = (): Reals => workspace.reals(bins, sources);
  const perBin = (): Reals => workspace.reals(bins);
  const [fitted, powers, estimatePowers, noiseToSignal, evidence] = Array.from({ length: 5 }, perSource);
  const [fittedAmbience, ambientPower, freeRank, leastAmbience] = Array.from({ length: 4 }, perBin);
  const [posterior, estimateByProjection] = [0, 1].map(() => workspace.matricesLike(gram));
  const variances = posterior.diagonal.real;
  const averageBands = createBinAverager(bandEdges, workspace);
  const bandWeights = workspace.reals(bins);
  for (const [band, end] of bandEdges.slice(1).entries()) {
    const weight = BAND_EVIDENCE.weight * Math.sqrt(Math.min(end - bandEdges[band], BAND_EVIDENCE.mostBins) / 2);
    assign(bandWeights.binRange(bandEdges[band], end - bandEdges[band]), weight);
  }

  const startingShares = workspace.constants(sources, 1, (rank) => FIRST_SOURCE_SHARE.fresh * RANK_SHARE ** rank);
  const firstIsFresh = fresh.rowRange(0, 1);

  const [norms, squaredNorms, matchedPowers, startingPowers] = Array.from({ length: 4 }, perSource);
  const [lasting, freshPowers, leastPowers] = Array.from({ length: 3 }, perSource);
  const [diffusePower, startingAmbience] = Array.from({ length: 2 }, perBin);
  /** A source starts from a share of its matched filter's power, R_kk / G_kk². */
  const start = (): void => {
    atLeast(norms, gram.diagonal.real, 1e-6);
    times(squaredNorms, norms, norms);
    divide(matchedPowers, covariance.diagonal.real, squaredNorms);
    times(startingPowers, matchedPowers, startingShares);
    subtract(lasting, 1, fresh);
    times(fitted, fitted, lasting);
    times(freshPowers, startingPowers, fresh);
    add(fitted, fitted, freshPowers);
    times(leastPowers, startingPowers, FIRST_SOURCE_SHARE.least / FIRST_SOURCE_SHARE.fresh);
    atLeast(fitted, fitted, leastPowers);

    divide(diffusePower, energy, diffuseRank);
    times(startingAmbience, diffusePower, firstIsFresh);
    times(startingAmbience, startingAmbience, FIRST_AMBIENT_SHARE);
    atLeast(fittedAmbience, startingAmbience, fittedAmbience);
    times(leastAmbience, diffusePower, LEAST_AMBIENT_SHARE);
    atLeast(fittedAmbience, fittedAmbience, leastAmbience);
  };

  const takenRanks = perSource();
  const takenRank = perBin();
  const solve = (sourcePowers: Reals, ambience: Reals): void => {
    divide(noiseToSignal, ambience, sourcePowers);
    atMost(noiseToSignal, noiseToSignal, 1e6);
    copy(posterior, gram);
    add(variances, variances, noiseToSignal);
    invert(posterior);
    multiply(estimateByProjection, posterior, covariance);
    innerProducts(estimatePowers, estimateByProjection, posterior);
    atLeast(estimatePowers, estimatePowers, 0);
    innerProducts(takenRanks, posterior, diffuseGram);
    sumRows(takenRank, takenRanks.transposed);
    subtract(freeRank, diffuseRank, takenRank);
    atLeast(freeRank, freeRank, LEAST_FREE_RANK);
  };

  const [wienerGains, signalToNoise] = Array.from({ length: 2 }, perSource);
  /** A beam is an estimate over its Wiener gain. Evidence is its power over what the model lets leak into it. */
  const updateSources = (): void => {
    innerProducts(wienerGains, posterior, gram);
    atLeast(wienerGains, wienerGains, 1e-6);
    divide(fitted, estimatePowers, wienerGains);
    divide(signalToNoise, fitted, fittedAmbience);
    divide(evidence, signalToNoise, variances);
  };

  const takenEnergies = perSource();
  const [takenEnergy, residualEnergy] = Array.from({ length: 2 }, perBin);
  /** The residual's energy is tr C − tr(H R) − Σ (σ / p) diag(H R H). */
  const updateAmbience = (): void => {
    times(takenEnergies, estimatePowers, noiseToSignal);
    add(takenEnergies, takenEnergies, estimateByProjection.diagonal.real);
    sumRows(takenEnergy, takenEnergies.transposed);
    subtract(residualEnergy, energy, takenEnergy);
    divide(fittedAmbience, residualEnergy, freeRank);
    times(leastAmbience, energy, LEAST_AMBIENT_SHARE);
    atLeast(fittedAmbience, fittedAmbience, leastAmbience);
  };

  const [excess, significance, bandSignificance, presence] = Array.from({ length: 4 }, perSource);
  const [deviation, threshold] = Array.from({ length: 2 }, perBin);
  const dropWeakSources = (): void => {
    squareRoot(deviation, uncertainty);
    times(threshold, deviation, SIGNIFICANCE);
    subtract(excess, evidence, 1);
    divide(significance, excess, threshold);
    atMost(bandSignificance, significance, BAND_EVIDENCE.mostPerBin);
    averageBands(bandSignificance);
    times(bandSignificance, bandSignificance, bandWeights);
    add(presence, significance, bandSignificance);
    writeRamp(presence, 1 - SOFTNESS, 1 + SOFTNESS);
    times(powers, fitted, presence);
  };

  const smoothShares = createShareSmoother(tiling, { powers, ambientPower, lasting, steadiness }, workspace);

  const fit = recorded(workspace, (hasSameCandidates?: boolean) => {
    start();
    for (let left = hasSameCandidates ? ROUNDS.again : ROUNDS.anew; left > 0; left--) {
      solve(fitted, fittedAmbience);
      updateSources();
      updateAmbience();
    }
    dropWeakSources();
    assign(ambientPower, fittedAmbience);
    smoothShares();
    solve(powers, ambientPower);
  });
  return { powers, ambientPower, posterior, estimateByProjection, presence, estimatePowers, freeRank, fit };
}
