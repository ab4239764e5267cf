// Factorisations of packed Hermitian matrices in every bin.
import { checkShape } from "./shape.js";
import { LANES, type Matrices, type Reals } from "./view.js";
import { isPacked } from "./workspace.js";

/** About as small as single precision can make an off-diagonal element. */
const FULL_PRECISION = 3e-8;
const COMPLEX_VECTOR_BYTES = 32;

function checkSquare(matrices: Matrices, out: Matrices): void {
  checkShape(matrices, out, out.rows, out.rows);
  if (!isPacked(matrices)) throw new RangeError("A factorisation needs packed matrices.");
}

/** Replaces positive definite matrices by their inverses. */
export function invert(matrices: Matrices): void {
  checkSquare(matrices, matrices);
  const { heap } = matrices;
  heap.kernels.invert(matrices.address, heap.scratch(matrices.rows * COMPLEX_VECTOR_BYTES));
}

/** column = M⁻¹ column, in a fifth of the work of inverting. M must be well conditioned, and is written over. */
export function solve(column: Matrices, matrices: Matrices): void {
  checkSquare(matrices, column);
  checkShape(column, column, matrices.rows, 1);
  column.heap.kernels.solve(column.address, matrices.address);
}

/**
 * matrices = basisᴴ diag(values) basis: each row of `basis` is a conjugated eigenvector, and the values descend.
 * Off-diagonal elements below `tolerance` times the largest element count as 0.
 */
export function decompose(values: Reals, basis: Matrices, matrices: Matrices, tolerance = FULL_PRECISION): void {
  checkSquare(basis, basis);
  checkSquare(matrices, basis);
  checkShape(values, basis, basis.rows, 1);
  const { heap } = basis;
  const work = heap.scratch(basis.rows ** 2 * COMPLEX_VECTOR_BYTES);
  // One call a group: the engine swaps in optimised code only between calls.
  for (let group = 0; group * LANES < basis.bins; group++) {
    heap.kernels.decompose(values.address, basis.address, matrices.address, group, tolerance, work);
  }
}
