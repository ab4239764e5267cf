import { atLeast, scale, squareRoot, subtract } from "../../kernels/elementwise.js";
import { decompose } from "../../kernels/hermitian.js";
import { multiply } from "../../kernels/product.js";
import { type Batch, mapDistinctBins } from "../../kernels/tables/distinct.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";

/** f(M) for Hermitian M, where `apply` replaces the eigenvalues by f of them. */
export function createMatrixFunction(
  matrices: Matrices,
  apply: (values: Reals) => void,
  workspace: Workspace,
): Batch<readonly [Matrices]> {
  const values = workspace.reals(matrices.bins, matrices.rows);
  const [basis, scaled, result] = [0, 1, 2].map(() => workspace.matricesLike(matrices));
  const run = (): void => {
    decompose(values, basis, matrices, 2e-7);
    apply(values);
    scale(scaled, basis, values);
    multiply(result, basis.adjoint, scaled);
  };
  return { results: [result], run };
}

/** The same at once, with `apply` taking some bins at a time. For design time: it allocates. */
export function matrixFunction(matrices: Matrices, apply: (values: Reals) => void, workspace: Workspace): Matrices {
  return mapDistinctBins([matrices], Infinity, (some) => createMatrixFunction(some, apply, workspace), workspace)[0];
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
