import { expect, test } from "vitest";
import { createRamps } from "../../src/kernels/ramps.js";
import { LANES } from "../../src/kernels/view.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { build, counts, distance, forAll, load, noise, product, randoms, range, read } from "./twins.js";

const workspace = new Workspace();
const OWNERS = 6;
const shapes = { cells: counts(4), lastBins: counts(9), rows: counts(4), columns: counts(3), random: randoms };

/** Cells of unequal widths, of which the last may end within a vector. */
function setUp({ cells, lastBins, rows, columns, random }) {
  const edges = [0];
  while (edges.length < cells) edges.push(edges.at(-1) + LANES * (1 + Math.floor(3 * random.uniform())));
  const bins = edges.at(-1) + lastBins;
  edges.push(bins);
  const ramps = createRamps(edges, { bins, rows, columns }, workspace);
  const owners = range(cells).map(() => range(columns).map(() => Math.floor((OWNERS + 1) * random.uniform()) - 1));
  for (const [cell, each] of owners.entries())
    for (const [column, owner] of each.entries()) ramps.setOwner(cell, column, owner);
  return {
    bins,
    ramps,
    /** [cell][column], with −1 for none. */
    owners,
    draw: () => range(bins).map(() => noise(rows, columns, random)),
    /** Each bin's cell, and how near its middle is to the lower and the upper end. */
    places: range(cells).flatMap((cell) => {
      const width = edges[cell + 1] - edges[cell];
      return range(width).map((step) => ({ cell, nearness: [1 - (step + 0.5) / width, (step + 0.5) / width] }));
    }),
  };
}

test("each element is multiplied by 1 plus the straight line between its owner's knots", () => {
  forAll(shapes, (shape) => {
    const { ramps, draw, owners, places } = setUp(shape);
    const knots = range(OWNERS).map(() => noise(shape.cells + 1, shape.rows, shape.random));
    const a = draw();
    const out = load(workspace, a);
    ramps.modulate(out, load(workspace, knots));
    for (const [bin, { cell, nearness }] of places.entries()) {
      const wanted = build(shape.rows, shape.columns, (row, column) => {
        const own = knots[owners[cell][column]];
        const [re, im] = [0, 1].map((part) =>
          own ? nearness.reduce((total, share, end) => total + share * own[cell + end][row][part], 0) : 0,
        );
        return product([[a[bin][row][column]]], [[[1 + re, im]]])[0][0];
      });
      expect(distance(read(out, bin), wanted)).toBeLessThan(1e-5);
    }
  });
});

test("each owner's knots gain b conj(a) and the weighted energy of a, by the nearness of each bin", () => {
  forAll(shapes, (shape) => {
    const { bins, ramps, draw, owners, places } = setUp(shape);
    const [a, b] = [draw(), draw()];
    const weightOf = (bin, column) => 0.5 + column + (bin % 3);
    const weights = workspace.reals(bins, shape.columns).assign(weightOf);
    const size = [OWNERS, shape.cells + 1, shape.rows];
    const sums = { products: workspace.matrices(...size), energies: workspace.reals(...size) };
    const parts = [sums.products.real, sums.products.imaginary, sums.energies].map((part) => part.assign(() => 1));
    ramps.correlate(sums, load(workspace, a), load(workspace, b), weights);
    // Taking each term off again must leave what was there.
    for (const [bin, { cell, nearness }] of places.entries()) {
      build(shape.rows, shape.columns, (row, column) => {
        const owner = owners[cell][column];
        if (owner < 0) return;
        const [re, im] = a[bin][row][column];
        const terms = [
          ...product([[b[bin][row][column]]], [[[re, -im]]])[0][0],
          weightOf(bin, column) * (re * re + im * im),
        ];
        for (const [end, share] of nearness.entries()) {
          const place = [owner, cell + end, row];
          for (const [at, part] of parts.entries()) part.set(part.get(...place) - share * terms[at], ...place);
        }
      });
    }
    const left = parts.flatMap((part) =>
      range(OWNERS).flatMap((owner) => build(size[1], size[2], (knot, row) => part.get(owner, knot, row)).flat()),
    );
    expect(Math.max(...left.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-4);
  });
});

test("another shape, or a conjugated view, is refused", () => {
  const ramps = createRamps([0, 4], { bins: 4, rows: 2, columns: 2 }, workspace);
  const square = workspace.matrices(4, 2, 2);
  expect(() => ramps.modulate(square, workspace.matrices(4, 3, 2))).toThrow(RangeError);
  expect(() => ramps.modulate(square.adjoint, square)).toThrow(/conjugated/);
});
