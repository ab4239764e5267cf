// Steering from the data. What a real device hears of a source is its model's steering vector times a factor for each
// microphone. Those factors are found by regressing the microphones on the source's estimated signal.

import {
  add,
  addScaled,
  assign,
  atLeast,
  atMost,
  copy,
  divide,
  scale,
  squareRoot,
  subtract,
  sumRows,
  times,
} from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { multiply, rowEnergies, subtractProduct } from "../../kernels/product.js";
import { createRamps } from "../../kernels/ramps.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { Directions } from "../locate/directions.js";
import { TINY } from "../settings.js";
import { createBuildUp } from "./build-up.js";
import { createCorrectionTable } from "./correction-table.js";
import type { PowerFit } from "./power-fit.js";
import type { Projection } from "./projection.js";

/** The ratio of a cell's edges, at which the factors are known. Less follows a larger body, and learns more slowly. */
const CELL_RATIO = 1.1;
/** A tile whose energy is not rising counts this much: by then the room has joined in. */
const SUSTAIN_WEIGHT = 0.03;
/** What is left of a tile's recent peak after a second. */
const PEAK_LEFT = 0.005;
/** Below this share of its band's mean, a bin mostly holds the leakage of a partial, with the phases of that partial. */
const LEAKAGE_SHARE = 0.1;

export interface Corrections {
  /** Turns the model's steering vectors [microphone × source] into the device's, in place. */
  apply(steering: Matrices, directions: Directions): void;
  /** Learns from the fit that was made with them. */
  learn(steering: Matrices): void;
}

export function createCorrections(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  projection: Projection,
  fit: PowerFit,
  workspace: Workspace,
): Corrections {
  const { microphoneCount, mostSources, tiling } = design;
  const bins = tiling.analysedBins;
  const perSource = (): Reals => workspace.reals(bins, mostSources);
  const [modelled, byProjection, regression] = [0, 1, 2].map(() =>
    workspace.matrices(bins, microphoneCount, mostSources),
  );
  const edges = cellEdgesOf(tiling.bandEdges);
  const ramps = createRamps(edges, modelled, workspace);
  const table = createCorrectionTable(design, edges, ramps, whitened.misfit, workspace);
  const buildUp = createBuildUp(design, whitened, workspace);
  const [energies, correctedEnergies, lengthGains] = Array.from({ length: 3 }, perSource);

  const modulate = recorded(workspace, (steering: Matrices) => {
    copy(modelled, steering);
    ramps.modulate(steering, table.departures);
    rowEnergies(energies, modelled.transposed);
    rowEnergies(correctedEnergies, steering.transposed);
    add(correctedEnergies, correctedEnergies, TINY);
    divide(lengthGains, energies, correctedEnergies);
  });
  const apply = (steering: Matrices, directions: Directions): void => {
    table.recall(directions);
    modulate(steering);
    buildUp?.(lengthGains, directions);
    squareRoot(lengthGains, lengthGains);
    scale(steering, steering, lengthGains.transposed);
  };

  const [heard, peak, rise, neighbours, ownShare, directness] = Array.from({ length: 6 }, () => workspace.reals(bins));
  const firstModeWeights = whitened.searchWeights.rowRange(0, 1);
  const averageBands = createBinAverager(tiling.bandEdges, workspace);
  const peakLeft = PEAK_LEFT ** (tiling.framesPerRenewal * tiling.hopSeconds);
  /** How likely it is that a tile holds direct sound, and of its own frequency. */
  const weighTiles = (): void => {
    sumRows(heard, whitened.modePowers.transposed, whitened.modeStrengths.transposed);
    add(heard, heard, TINY);
    divide(rise, peak, heard);
    subtract(rise, 1, rise);
    atLeast(rise, rise, 0);
    times(peak, peak, peakLeft);
    atLeast(peak, peak, heard);
    times(neighbours, heard, LEAKAGE_SHARE);
    averageBands(neighbours);
    add(neighbours, neighbours, heard);
    divide(ownShare, heard, neighbours);
    add(directness, rise, SUSTAIN_WEIGHT);
    times(directness, directness, ownShare);
    // The first mode loses weight only under loud noise, whose regression would look like a misfit.
    times(directness, directness, firstModeWeights);
    times(directness, directness, firstModeWeights);
  };

  const moments = workspace.matricesLike(fit.posterior);
  const [powers, shares, weights, weightedPowers] = Array.from({ length: 4 }, perSource);
  const gatherNews = recorded(workspace, (steering: Matrices) => {
    // S = E[s sᴴ] = H R H + σ H. Less its diagonal, it is what the other sources add to a source's regression.
    multiply(moments, fit.estimateByProjection, fit.posterior);
    addScaled(moments, fit.posterior, fit.ambientPower);
    assign(powers, moments.diagonal.real);
    assign(moments.diagonal.real, 0);
    multiply(byProjection, whitened.unwhitened, projection.weighted.adjoint);
    multiply(regression, byProjection, fit.posterior);
    subtractProduct(regression, steering, moments);

    // A tile counts by the square of the share that its source has of it, and not by its level.
    weighTiles();
    times(shares, powers, energies);
    divide(shares, shares, heard);
    atMost(shares, shares, 1);
    divide(weights, shares, heard);
    times(weights, weights, directness);
    times(weights, weights, fit.presence);
    times(weightedPowers, weights, powers);
    scale(regression, regression, weights.transposed);
    ramps.correlate(table.news, modelled, regression, weightedPowers);
  });
  const learn = (steering: Matrices): void => {
    gatherNews(steering);
    table.learn();
  };
  return { apply, learn };
}

/** Each band in equal parts that are whole vectors. */
function cellEdgesOf(bandEdges: readonly number[]): number[] {
  const starts = bandEdges.slice(1).flatMap((end, band) => {
    const vectors = Math.ceil((end - bandEdges[band]) / LANES);
    const cells = Math.min(vectors, Math.ceil(Math.log(end / Math.max(1, bandEdges[band])) / Math.log(CELL_RATIO)));
    return Array.from({ length: cells }, (_, cell) => bandEdges[band] + LANES * Math.floor((cell * vectors) / cells));
  });
  return [...starts, bandEdges[bandEdges.length - 1]];
}
