// The layers of a neural network whose weights all bins share. Every operand is a real column.
import type { Curve } from "./memory/instance.js";
import { checkShape } from "./shape.js";
import { LANES, type Reals } from "./view.js";
import type { Workspace } from "./workspace.js";

export type Layer = (out: Reals, a: Reals) => void;

/** out = W a + bias, where `out` does not overlap a. */
export function createDense(
  rows: number,
  columns: number,
  weightAt: (row: number, column: number) => number,
  biasAt: (row: number) => number,
  workspace: Workspace,
): Layer {
  const block = LANES * (columns + 1);
  const packed = Float32Array.from({ length: block * Math.ceil(rows / LANES) }, (_, index) => {
    const row = LANES * Math.floor(index / block) + (index % LANES);
    const column = Math.floor((index % block) / LANES) - 1;
    if (row >= rows) return 0;
    return column < 0 ? biasAt(row) : weightAt(row, column);
  });
  const { address } = workspace.floatsFrom(packed);
  return (out, a) => {
    checkShape(out, out, rows, 1);
    checkShape(a, out, columns, 1);
    out.heap.kernels.dense(out.address, a.address, address);
  };
}

/** `out` may be the operand. */
function curve(name: Curve): Layer {
  return (out, a) => {
    checkShape(a, out, out.rows, 1);
    out.heap.kernels[name](out.address, a.address);
  };
}

export const exponential: Layer = curve("exponentials");
/** Natural, of positive numbers. */
export const logarithm: Layer = curve("logarithms");
export const sigmoid: Layer = curve("sigmoids");
export const tanh: Layer = curve("tanhs");
/** Of at least 0.001. */
export const eighthPower: Layer = curve("eighthPowers");
