import { checkShape } from "./shape.js";
import { LANES, type Matrices, type Reals } from "./view.js";
import type { Floats, Workspace } from "./workspace.js";

/** A value for each direction in each of several rows, in one piece. */
export interface Maps {
  readonly all: Floats;
  /** [row][direction], each padded to whole vectors. */
  readonly rows: readonly Floats[];
}

export function createMaps(rows: number, directions: number, workspace: Workspace): Maps {
  const padded = (count: number): number => LANES * Math.ceil(count / LANES);
  const all = workspace.floats(padded(rows) * padded(directions));
  return { all, rows: all.split(padded(rows)) };
}

/**
 * out[bin][direction] = p = ‖basis a‖², where a is row `direction` of `steering`, taken as a column.
 * With a ceiling above 0 it is −ln(ceiling − p) instead. Rows of zeros at the end of `basis` cost nothing.
 * With `weights` [column × 1], p is divided by Σ weights |a|², for an a of unit length: weights of 1 cost nothing.
 */
export function scan(out: Maps, basis: Matrices, steering: Matrices, ceiling = 0, weights?: Reals): void {
  checkShape(steering, basis, steering.rows, basis.columns);
  if (weights) checkShape(weights, basis, basis.columns, 1);
  const { length } = out.rows[0];
  if (out.rows.length < basis.bins || length < steering.rows) throw new RangeError("The maps are too small.");
  basis.heap.kernels.scan(
    out.all.address,
    4 * length,
    basis.address,
    steering.address,
    steering.rows,
    ceiling,
    weights?.address ?? 0,
  );
}

/** out = Σ weights[row] maps[row] */
export function blendMaps(out: Floats, maps: Maps, weights: Floats): void {
  if (out.length !== maps.rows[0].length || weights.length > maps.rows.length) {
    throw new RangeError("The maps and their weights do not fit.");
  }
  out.heap.kernels.blendRows(out.address, maps.all.address, weights.address, weights.length, 4 * out.length);
}

export const NEIGHBOURS = 6;

/** Writes the points of a map that are above all their neighbours into `out`, and returns how many there are. */
export type MaximaFinder = (out: Int32Array, map: Floats) => number;

/** `neighbours` is [point][NEIGHBOURS]. */
export function createMaximaFinder(neighbours: Int32Array, { heap }: Workspace): MaximaFinder {
  const points = neighbours.length / NEIGHBOURS;
  const table = heap.allocate(neighbours.byteLength);
  const found = heap.allocate(4 * points);
  heap.integers.set(neighbours, table / 4);
  return (out, map) => {
    const count = heap.kernels.findMaxima(found, map.address, table, points);
    for (let index = 0; index < count; index++) out[index] = heap.integers[found / 4 + index];
    return count;
  };
}
