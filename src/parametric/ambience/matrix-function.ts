import { atLeast, scale, squareRoot, subtract } from "../../kernels/elementwise.js";
import { decompose } from "../../kernels/hermitian.js";
import { multiply } from "../../kernels/product.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";

/** Bins that are decomposed at once, which keeps the room for that small. */
const BATCH = 8 * LANES;

/**
 * f(M) for Hermitian M, where `apply` replaces the eigenvalues of some bins by f of them. For design time: it allocates.
 */
export function matrixFunction(matrices: Matrices, apply: (values: Reals) => void, workspace: Workspace): Matrices {
  const { bins, rows } = matrices;
  const result = workspace.matricesLike(matrices);
  const allValues = workspace.reals(BATCH, rows);
  const spares = [0, 1].map(() => workspace.matrices(BATCH, rows, rows));
  for (let first = 0; first < bins; first += BATCH) {
    const count = Math.min(BATCH, bins - first);
    const values = allValues.binRange(0, count);
    const [basis, scaled] = spares.map((spare) => spare.binRange(0, count));
    decompose(values, basis, matrices.binRange(first, count), 2e-7);
    apply(values);
    scale(scaled, basis, values);
    multiply(result.binRange(first, count), basis.adjoint, scaled);
  }
  return result;
}

/** In place: √(1 − x), or 0 where x is above 1. */
export function rootOfRest(values: Reals): void {
  subtract(values, 1, values);
  atLeast(values, values, 0);
  squareRoot(values, values);
}

/** a b, in the bins that both have. For design time: it allocates. */
export function productOf(a: Matrices, b: Matrices, workspace: Workspace): Matrices {
  const out = workspace.matrices(Math.min(a.bins, b.bins), a.rows, b.columns);
  multiply(out, a, b);
  return out;
}
