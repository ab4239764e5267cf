// Arithmetic element by element in every bin. A single row, a single column or a number stands for all of them,
// and `out` may be one of the operands.
import type { Heap } from "./memory/heap.js";
import type { RealOperation } from "./memory/instance.js";
import { checkBroadcast, checkShape } from "./shape.js";
import { type Matrices, type Reals, Scalar } from "./view.js";

type Operand = Reals | number;
type Operation = (out: Reals, a: Operand, b: Operand) => void;

/** Per heap, room for a kernel's left and right operand where that is a number. */
const numberSlots = new WeakMap<Heap, readonly Scalar[]>();

function addressOf(operand: Operand, slot: 0 | 1, shape: Reals | Matrices, out: Reals | Matrices = shape): number {
  if (typeof operand !== "number") {
    checkBroadcast(operand, out, shape.rows, shape.columns);
    return operand.address;
  }
  const { heap } = out;
  // A recorded call needs its number later.
  if (heap.calls) return new Scalar(heap, operand).address;
  let slots = numberSlots.get(heap);
  if (!slots) {
    slots = [new Scalar(heap, 0), new Scalar(heap, 0)];
    numberSlots.set(heap, slots);
  }
  slots[slot].value = operand;
  return slots[slot].address;
}

function operation(name: RealOperation): Operation {
  return (out, a, b) => out.heap.kernels[name](out.address, addressOf(a, 0, out), addressOf(b, 1, out));
}

export const add: Operation = operation("add");
export const subtract: Operation = operation("subtract");
export const times: Operation = operation("times");
export const divide: Operation = operation("divide");
/** The larger of a and b; b where a is NaN. */
export const atLeast: Operation = operation("maximum");
/** The smaller of a and b; b where a is NaN. */
export const atMost: Operation = operation("minimum");
/** 1 where a > b, else 0. */
export const exceeds: Operation = operation("exceeds");
const rootOfFirst = operation("squareRoot");
const first = operation("assign");

export function squareRoot(out: Reals, a: Reals): void {
  rootOfFirst(out, a, a);
}

export function assign(out: Reals, a: Operand): void {
  first(out, a, a);
}

/** out[row] = Σ a[row, column] weights[row, column] */
export function sumRows(out: Reals, a: Reals, weights: Operand = 1): void {
  checkShape(out, out, a.rows, 1);
  checkShape(a, out, a.rows, a.columns);
  out.heap.kernels.weightedSums(out.address, a.address, addressOf(weights, 0, a, out));
}

function scaleInto(out: Matrices, a: Matrices, gain: Operand, accumulate: number): void {
  checkBroadcast(a, out, out.rows, out.columns);
  out.heap.kernels.scale(out.address, a.address, addressOf(gain, 0, out), accumulate);
}

/** out = gain a */
export function scale(out: Matrices, a: Matrices, gain: Operand): void {
  scaleInto(out, a, gain, 0);
}

/** out += gain a */
export function addScaled(out: Matrices, a: Matrices, gain: Operand): void {
  scaleInto(out, a, gain, 1);
}

/** column *= gain [1 × 1]. Bins in which the gain is 1 cost almost nothing. */
export function attenuate(column: Matrices, gain: Reals): void {
  checkShape(column, column, column.rows, 1);
  checkShape(gain, column, 1, 1);
  column.heap.kernels.attenuate(column.address, gain.address);
}

export function copy(out: Matrices, a: Matrices): void {
  checkBroadcast(a, out, out.rows, out.columns);
  out.heap.kernels.copy(out.address, a.address);
}

/** out = 1 / √max(a, floor) */
export function inverseRoot(out: Reals, a: Reals, floor: Operand): void {
  atLeast(out, a, floor);
  squareRoot(out, out);
  divide(out, 1, out);
}

/** In place: 0 up to `from`, 1 from `to` on, and a straight line between. It falls if `to` is the lower. */
export function writeRamp(values: Reals, from: number, to: number): void {
  subtract(values, values, from);
  times(values, values, 1 / (to - from));
  atLeast(values, values, 0);
  atMost(values, values, 1);
}
