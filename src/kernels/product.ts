// Matrix products in every bin. `out` never overlaps an operand.
import { checkBroadcast, checkShape } from "./shape.js";
import type { Matrices, Reals } from "./view.js";

function checkProduct(out: Matrices, a: Matrices | Reals, b: Matrices): void {
  checkShape(a, out, out.rows, b.rows);
  checkShape(b, out, b.rows, out.columns);
}

function complexProduct(
  out: Matrices,
  a: Matrices,
  b: Matrices,
  sign: number,
  accumulate: number,
  hermitian = 0,
): void {
  checkProduct(out, a, b);
  out.heap.kernels.multiply(out.address, a.address, b.address, sign, accumulate, hermitian);
}

/** out = a b */
export function multiply(out: Matrices, a: Matrices, b: Matrices): void {
  complexProduct(out, a, b, 1, 0);
}

/** out += a b */
export function addProduct(out: Matrices, a: Matrices, b: Matrices): void {
  complexProduct(out, a, b, 1, 1);
}

/** out −= a b */
export function subtractProduct(out: Matrices, a: Matrices, b: Matrices): void {
  complexProduct(out, a, b, -1, 1);
}

/** out = a b, where that is known to be Hermitian, as X Xᴴ is. It takes half the work. */
export function multiplyHermitian(out: Matrices, a: Matrices, b: Matrices): void {
  checkShape(out, out, out.rows, out.rows);
  complexProduct(out, a, b, 1, 0, 1);
}

/** out += a b, where both are known to be Hermitian. */
export function addHermitianProduct(out: Matrices, a: Matrices, b: Matrices): void {
  checkShape(out, out, out.rows, out.rows);
  complexProduct(out, a, b, 1, 1, 1);
}

function realProduct(out: Matrices, a: Reals, b: Matrices, accumulate: number): void {
  checkProduct(out, a, b);
  if (b.layout.conjugated) throw new RangeError("multiplyReal cannot read a conjugated view.");
  out.heap.kernels.multiplyReal(out.address, a.address, b.address, accumulate);
}

/** out = a b, for a real a and a b that is not conjugated. */
export function multiplyReal(out: Matrices, a: Reals, b: Matrices): void {
  realProduct(out, a, b, 0);
}

/** out += a b, for a real a and a b that is not conjugated. */
export function addRealProduct(out: Matrices, a: Reals, b: Matrices): void {
  realProduct(out, a, b, 1);
}

/** out = Re diag(a bᴴ): the inner product of each row of a with the same row of b. */
export function innerProducts(out: Reals, a: Matrices, b: Matrices): void {
  checkShape(out, out, a.rows, 1);
  checkShape(a, out, a.rows, a.columns);
  checkBroadcast(b, out, a.rows, a.columns);
  out.heap.kernels.innerProducts(out.address, a.address, b.address);
}

/** out = diag(a aᴴ): the energy in each row. */
export function rowEnergies(out: Reals, a: Matrices): void {
  checkShape(out, out, a.rows, 1);
  checkShape(a, out, a.rows, a.columns);
  out.heap.kernels.energies(out.address, a.address);
}
