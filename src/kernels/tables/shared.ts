// Tables of matrices that a frame streams from memory. Where the four bins of a vector share one matrix, a product
// reads a quarter as much.
import { createBinAverager, createBinPicker } from "../gather.js";
import { FIRST_SHARED, LANES, type Matrices, Reals } from "../view.js";
import { floatsOf, type Shape, type Workspace } from "../workspace.js";

/**
 * Gives each vector of bins from `firstBin` on the mean of its matrices. A last vector that is not whole takes its
 * first.
 */
export function shareMatrices(matrices: Matrices, firstBin: number): void {
  const { heap, bins, layout } = matrices;
  const floats = floatsOf(matrices);
  const whole = Math.floor(bins / LANES);
  for (let at = whole * layout.groupStride; at < floats.length && firstBin <= whole * LANES; at += LANES) {
    floats.fill(floats[at], at, at + LANES);
  }
  const first = Math.ceil(firstBin / LANES);
  if (first >= whole) return;
  createBinAverager(
    Array.from({ length: whole + 1 - first }, (_, step) => LANES * (first + step)),
    { heap },
  )(partsOf(matrices));
}

/** A table as plain data. */
export interface StoredTable extends Shape {
  /** The first vectors of bins, as `store` gives them. */
  readonly distinct: Float32Array;
  /** [vector][row][column][re, im]: the others, whose bins share one matrix. */
  readonly condensed: Float32Array;
}

export function storeTable(matrices: Matrices): StoredTable {
  const { bins, rows, columns, layout } = matrices;
  const data = floatsOf(matrices);
  const isShared = (at: number): boolean =>
    data[at] === data[at + 1] && data[at] === data[at + 2] && data[at] === data[at + 3];
  let from = data.length;
  while (from > 0 && isShared(from - LANES)) from -= LANES;
  from = Math.ceil(from / layout.groupStride) * layout.groupStride;
  const condensed = new Float32Array((data.length - from) / LANES);
  for (let at = 0; at < condensed.length; at++) condensed[at] = data[from + LANES * at];
  return { bins, rows, columns, distinct: data.slice(0, from), condensed };
}

/** The result must not be written to. As the left factor of a product, it is read in its condensed form. */
export function loadTable(table: StoredTable, workspace: Workspace): Matrices {
  const matrices = workspace.load({ ...table, data: table.distinct });
  const { address } = workspace.floatsFrom(table.condensed);
  const firstShared = table.distinct.length / matrices.layout.groupStride;
  const sharedBins = LANES * (Math.ceil(table.bins / LANES) - firstShared);
  spreadOverLanes(partsOf(matrices.binRange(LANES * firstShared, sharedBins)), address, workspace);
  workspace.heap.integers.set([firstShared, address], matrices.address / 4 + FIRST_SHARED);
  return matrices;
}

/** Gives all bins of each vector the floats [vector][row] at `address`. */
function spreadOverLanes(out: Reals, address: number, workspace: Workspace): void {
  const condensed = new Reals(out.heap, { ...out.layout, offset: address / 4, rowStride: 1, groupStride: out.rows });
  const firstLanes = Array.from({ length: out.bins }, (_, bin) => bin - (bin % LANES));
  createBinPicker(firstLanes, workspace)(out, condensed);
}

/** The real and imaginary parts of packed matrices, as one column. */
function partsOf({ heap, layout, rows, columns }: Matrices): Reals {
  return new Reals(heap, { ...layout, rows: 2 * rows * columns, columns: 1, rowStride: LANES });
}
