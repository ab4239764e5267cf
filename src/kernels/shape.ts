import type { Matrices, Reals } from "./view.js";

type Operand = Matrices | Reals;

/** Kernels trust their operands, so a wrong shape would overwrite a neighbour. They run over the bins of `out`. */
export function checkShape(operand: Operand, out: Operand, rows: number, columns: number): void {
  const coversBins = operand.layout.groupStride === 0 || (operand.bins + 3) >> 2 >= (out.bins + 3) >> 2;
  if (operand.rows === rows && operand.columns === columns && coversBins && operand.heap === out.heap) return;
  throw new RangeError(
    `A kernel wanted ${out.bins} matrices of ${rows}×${columns} from its own workspace, ` +
      `but got ${operand.bins} of ${operand.rows}×${operand.columns}.`,
  );
}

/** As `checkShape`, but a single row or column may stand for all. */
export function checkBroadcast(operand: Operand, out: Operand, rows: number, columns: number): void {
  checkShape(operand, out, operand.rows === 1 ? 1 : rows, operand.columns === 1 ? 1 : columns);
}
