import { times } from "./elementwise.js";
import { checkShape } from "./shape.js";
import { LANES, type Matrices, Reals } from "./view.js";
import type { Workspace } from "./workspace.js";

/** out[bin] = from[bins[bin]] */
export type BinPicker = <Kind extends Matrices | Reals>(out: Kind, from: Kind) => void;

/** An Int32Array of bins is read anew in each call. */
export function createBinPicker(bins: readonly number[] | Int32Array, { heap }: Workspace): BinPicker {
  const table = heap.allocate(4 * (bins.length + LANES));
  heap.integers.set(bins, table / 4);
  let highest = Math.max(...bins);
  const reread = (): void => {
    heap.integers.set(bins, table / 4);
    highest = 0;
    for (let index = 0; index < bins.length; index++) highest = Math.max(highest, bins[index]);
  };
  const pickReals = (out: Reals, from: Reals): void => {
    checkShape(out, out, from.rows, from.columns);
    if (out.bins !== bins.length || from.bins <= highest) throw new RangeError("The picked bins do not fit.");
    heap.kernels.gatherBins(out.address, from.address, table);
  };
  return (out: Matrices | Reals, from: Matrices | Reals) => {
    if (bins instanceof Int32Array) reread();
    if (out instanceof Reals) return pickReals(out, from as Reals);
    pickReals(out.real, (from as Matrices).real);
    pickReals(out.imaginary, (from as Matrices).imaginary);
    if (out.layout.conjugated !== from.layout.conjugated) times(out.imaginary, out.imaginary, -1);
  };
}

/**
 * Replaces a real column by its means over ranges of bins, in place. Range r runs from `edges[r]` up to
 * `edges[r + 1]`; an edge inside a vector moves up to that vector's end.
 */
export function createBinAverager(
  edges: readonly number[],
  { heap }: Pick<Workspace, "heap">,
): (values: Reals) => void {
  const groups = [...new Set(edges.map((edge) => Math.ceil(edge / LANES)))];
  const table = heap.allocate(4 * groups.length);
  heap.integers.set(groups, table / 4);
  return (values) => {
    checkShape(values, values, values.rows, 1);
    if (values.bins < edges[edges.length - 1]) throw new RangeError("The averaged bins do not fit.");
    heap.kernels.averageBins(values.address, table, groups.length - 1);
  };
}

/** Smooths a real column along the bins in place, by (1, 2, 1) / 4 in each pass. The last vector counts as whole. */
export function blurBins(values: Reals, passes = 1): void {
  checkShape(values, values, values.rows, 1);
  for (let pass = 0; pass < passes; pass++) values.heap.kernels.blurBins(values.address);
}

/** The sum of a packed [1 × 1] over its bins from `first` up to `end`. */
export function sumOfBins(values: Reals, first = 0, end = values.bins): number {
  const { floats } = values.heap;
  const { offset } = values.layout;
  let sum = 0;
  for (let at = offset + first; at < offset + end; at++) sum += floats[at];
  return sum;
}
