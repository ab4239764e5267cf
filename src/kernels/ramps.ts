// Complex factors that are smooth along frequency: straight lines between values at the edges of cells of bins.
import { checkShape } from "./shape.js";
import { LANES, type Matrices, type Reals } from "./view.js";
import type { Shape, Workspace } from "./workspace.js";

/** [knot × row] for each owner, which takes the place of a bin. A knot is the edge of a cell. */
export interface KnotSums {
  readonly products: Matrices;
  readonly energies: Reals;
}

export interface Ramps {
  /** Says whose knots a column uses in a cell, or with −1 that it uses none. */
  setOwner(cell: number, column: number, owner: number): void;
  /** In place, a (1 + g) element by element, with g [knot × row] from each owner's `knots`. */
  modulate(a: Matrices, knots: Matrices): void;
  /** Adds b conj(a) and weights [column × 1] |a|² to the owners' sums, each bin as far as it is near the knot. */
  correlate(sums: KnotSums, a: Matrices, b: Matrices, weights: Reals): void;
}

/** `edges` run from 0 to the bins of `shape`. All but the last are whole vectors. */
export function createRamps(edges: readonly number[], { bins, rows, columns }: Shape, workspace: Workspace): Ramps {
  const { heap } = workspace;
  const cells = edges.length - 1;
  const ramp = workspace.reals(bins);
  // As `assembly/ramps.ts` describes it.
  const [plan, cellWords] = [heap.allocate(4 * cells * (columns + 1)), columns + 1];
  for (let cell = 0; cell < cells; cell++) {
    const [first, end] = [edges[cell], edges[cell + 1]];
    heap.integers[plan / 4 + cell * cellWords] = Math.ceil(end / LANES);
    for (let bin = first; bin < end; bin++) ramp.set((bin + 0.5 - first) / (end - first), bin);
  }
  const check = (matrices: Matrices, knots: Matrices | Reals): void => {
    checkShape(matrices, ramp, rows, columns);
    checkShape(knots, knots, edges.length, rows);
    if (matrices.layout.conjugated) throw new RangeError("Ramps cannot read a conjugated view.");
  };
  return {
    setOwner(cell, column, owner) {
      heap.integers[plan / 4 + cell * cellWords + 1 + column] = owner;
    },
    modulate(a, knots) {
      check(a, knots);
      heap.kernels.modulateByRamps(a.address, knots.address, plan, ramp.address);
    },
    correlate({ products, energies }, a, b, weights) {
      check(a, products);
      check(b, energies);
      checkShape(weights, ramp, columns, 1);
      const sums = [products.address, energies.address];
      heap.kernels.correlateByRamps(...sums, a.address, b.address, weights.address, plan, ramp.address);
    },
  };
}
