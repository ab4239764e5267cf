// Filters that match an array's signals to any target in a diffuse field.
import type { DiffuseField } from "../array/response/diffuse-field.js";
import { add, copy, inverseRoot, scale, times } from "../kernels/elementwise.js";
import { invert } from "../kernels/hermitian.js";
import { multiply, rowEnergies } from "../kernels/product.js";
import type { Matrices, Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { gainLimitOf } from "./solvers/regularisation.js";

/** [target × microphone]: crossCovariance (coherence + λI)⁻¹, the regularised least-squares filters. */
export function matchSignals(
  { coherence, crossCovariance }: DiffuseField,
  regularisation: number,
  workspace: Workspace,
): Matrices {
  const inverse = workspace.matricesLike(coherence);
  const filters = workspace.matricesLike(crossCovariance);
  copy(inverse, coherence);
  add(inverse.diagonal.real, inverse.diagonal.real, regularisation);
  invert(inverse);
  multiply(filters, crossCovariance, inverse);
  return filters;
}

/** Turns down each row of `filters` whose power, in `powers` [row × 1], is above the square of `limit`. */
export function limitRows(filters: Matrices, powers: Reals, limit: number, workspace: Workspace): void {
  const gains = workspace.reals(filters.bins, filters.rows);
  inverseRoot(gains, powers, limit ** 2);
  times(gains, gains, limit);
  scale(filters, filters, gains);
}

/** λ bounds the gain for sensor noise only toward a target of unit power. This holds any filters to that bound. */
export function limitNoiseGain(filters: Matrices, regularisation: number, workspace: Workspace): void {
  const powers = workspace.reals(filters.bins, filters.rows);
  rowEnergies(powers, filters);
  limitRows(filters, powers, gainLimitOf(regularisation), workspace);
}
