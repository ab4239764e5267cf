// Real matrices, element by element.
import { real, VECTOR, View } from "../view";

const ADD = 0;
const SUBTRACT = 1;
const TIMES = 2;
const DIVIDE = 3;
const MAXIMUM = 4;
const MINIMUM = 5;
const EXCEEDS = 6;
const SQUARE_ROOT = 7;
const FIRST = 8;

function apply(operation: i32, a: v128, b: v128): v128 {
  if (operation === ADD) return f32x4.add(a, b);
  if (operation === SUBTRACT) return f32x4.sub(a, b);
  if (operation === TIMES) return f32x4.mul(a, b);
  if (operation === DIVIDE) return f32x4.div(a, b);
  // With b first, a NaN in a gives b: a bound also cleans.
  if (operation === MAXIMUM) return f32x4.pmax(b, a);
  if (operation === MINIMUM) return f32x4.pmin(b, a);
  if (operation === EXCEEDS) return v128.and(f32x4.gt(a, b), f32x4.splat(1));
  if (operation === SQUARE_ROOT) return f32x4.sqrt(a);
  return a;
}

/** From this many rows on, a group is finished before the next, since the groups lie too far apart for the cache. */
export const MANY_ROWS = 8;

/** Whether each group goes on where the one before has ended. So does a single number. */
function runsOn(view: View, rows: i32): bool {
  return view.groupStride === rows * view.rowStride;
}

export function add(out: View, a: View, b: View): void {
  combine(out, a, b, ADD);
}

export function subtract(out: View, a: View, b: View): void {
  combine(out, a, b, SUBTRACT);
}

export function times(out: View, a: View, b: View): void {
  combine(out, a, b, TIMES);
}

export function divide(out: View, a: View, b: View): void {
  combine(out, a, b, DIVIDE);
}

export function maximum(out: View, a: View, b: View): void {
  combine(out, a, b, MAXIMUM);
}

export function minimum(out: View, a: View, b: View): void {
  combine(out, a, b, MINIMUM);
}

export function exceeds(out: View, a: View, b: View): void {
  combine(out, a, b, EXCEEDS);
}

export function squareRoot(out: View, a: View, b: View): void {
  combine(out, a, b, SQUARE_ROOT);
}

export function assign(out: View, a: View, b: View): void {
  combine(out, a, b, FIRST);
}

/** out = a (operation) b, all real. The operation is a constant, so each kernel gets loops without branches. */
function combine(out: View, a: View, b: View, operation: i32): void {
  const isOneLine = out.rows > 1 && runsOn(out, out.rows) && runsOn(a, out.rows) && runsOn(b, out.rows);
  const byRows = isOneLine || (out.rows >= MANY_ROWS && out.groupStride !== VECTOR);
  const lines = isOneLine ? 1 : byRows ? out.groups : out.rows;
  const length = isOneLine ? out.rows * out.groups : byRows ? out.rows : out.groups;
  const outStep = byRows ? out.rowStride : out.groupStride;
  const aStep = byRows ? a.rowStride : a.groupStride;
  const bStep = byRows ? b.rowStride : b.groupStride;
  for (let line = 0; line < lines; line++) {
    for (let column = 0; column < out.columns; column++) {
      const at = out.data + line * (byRows ? out.groupStride : out.rowStride) + column * out.columnStride;
      const left = a.data + line * (byRows ? a.groupStride : a.rowStride) + column * a.columnStride;
      const right = b.data + line * (byRows ? b.groupStride : b.rowStride) + column * b.columnStride;
      combineLine(operation, at, left, right, outStep, aStep, bStep, length);
    }
  }
}

function combineLine(
  operation: i32,
  first: i32,
  left: i32,
  right: i32,
  outStep: i32,
  aStep: i32,
  bStep: i32,
  length: i32,
): void {
  let at = first;
  let from = left;
  let by = right;
  let count = length;
  // Counting costs more than the arithmetic, so neighbouring vectors go four at a time.
  if (outStep === VECTOR && aStep === VECTOR && bStep === VECTOR) {
    for (; count >= 4; count -= 4, at += 4 * VECTOR, from += 4 * VECTOR, by += 4 * VECTOR) {
      combineFour(operation, at, from, real(by), v128.load(by, 16), v128.load(by, 32), v128.load(by, 48));
    }
  } else if (outStep === VECTOR && aStep === VECTOR && bStep === 0) {
    const same = real(by);
    for (; count >= 4; count -= 4, at += 4 * VECTOR, from += 4 * VECTOR) {
      combineFour(operation, at, from, same, same, same, same);
    }
  }
  for (; count > 0; count--, at += outStep, from += aStep, by += bStep) {
    v128.store(at, apply(operation, real(from), real(by)));
  }
}

function combineFour(operation: i32, at: i32, from: i32, b0: v128, b1: v128, b2: v128, b3: v128): void {
  v128.store(at, apply(operation, real(from), b0));
  v128.store(at, apply(operation, v128.load(from, 16), b1), 16);
  v128.store(at, apply(operation, v128.load(from, 32), b2), 32);
  v128.store(at, apply(operation, v128.load(from, 48), b3), 48);
}
