import { add, atLeast, copy, divide, scale, subtract, sumRows, times } from "../../kernels/elementwise.js";
import { invert } from "../../kernels/hermitian.js";
import type { Building } from "../../kernels/memory/building.js";
import { innerProducts, multiply } from "../../kernels/product.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { Directions } from "../locate/directions.js";
import { TINY } from "../settings.js";
import { createSourceVectors, type SourceModel } from "./source-vectors.js";

/** β as a share of the covariance's trace (McCormack et al. 2022, section VII-A). */
const LOADING = 0.01;
/** Keeps constraints solvable where the array cannot tell two directions apart. */
const CONSTRAINT_LOADING = 1e-5;

/** The beams of McCormack et al. 2022, eqs 20-21. */
export function* createPublishedBeams(
  design: ParametricDesign,
  { unwhitened: snapshots, whitening, weights, ring }: WhitenedCovariance,
  workspace: Workspace,
): Building<SourceModel> {
  const { microphoneCount, mostSources } = design;
  const { bins } = snapshots;
  const vectors = createSourceVectors(design, whitening, workspace);
  const { steering, present } = vectors;
  yield;
  const weighted = workspace.matricesLike(snapshots);
  const covariance = workspace.matrices(bins, microphoneCount, microphoneCount);
  const inverse = workspace.matricesLike(covariance);
  const unscaled = workspace.matricesLike(steering.adjoint);
  const [beams, beamedCovariance] = [0, 1].map(() => workspace.matricesLike(unscaled));
  const responses = workspace.matrices(bins, mostSources, mostSources);
  const gains = responses.diagonal.real;
  const [trace, inverseTrace] = [0, 1].map(() => workspace.reals(bins));
  const absent = workspace.reals(bins, mostSources);
  const signals = workspace.matrices(bins, mostSources);
  const sources = { vectors, estimates: signals, signals, powers: workspace.reals(bins, mostSources) };

  /** Aₛᴴ (C + β I)⁻¹, with C scaled to a trace of 1. */
  const minimisePower = (): void => {
    sumRows(trace, covariance.diagonal.real.transposed);
    atLeast(trace, trace, TINY);
    divide(inverseTrace, 1, trace);
    scale(inverse, covariance, inverseTrace);
    add(inverse.diagonal.real, inverse.diagonal.real, LOADING);
    invert(inverse);
    multiply(unscaled, steering.adjoint, inverse);
  };

  const fit = (directions: Directions): void => {
    vectors.aim(directions);
    scale(weighted, snapshots, weights);
    multiply(covariance, weighted, snapshots.adjoint);
    if (design.beams === "matched") copy(unscaled, steering.adjoint);
    else minimisePower();
    multiply(responses, unscaled, steering);
    subtract(absent, 1, present);
    add(gains, gains, absent);
    atLeast(gains, gains, TINY);
    if (design.beams === "lcmp") {
      times(gains, gains, 1 + CONSTRAINT_LOADING);
      invert(responses);
      multiply(beams, responses, unscaled);
    } else {
      divide(gains, 1, gains);
      scale(beams, unscaled, gains);
    }
    multiply(beamedCovariance, beams, covariance);
    innerProducts(sources.powers, beamedCovariance, beams);
  };

  return { sources, fit, extract: () => multiply(signals, beams, snapshots.column(ring.served)) };
}
