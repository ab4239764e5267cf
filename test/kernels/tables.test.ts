import { expect, test } from "vitest";
import { createDelayLine } from "../../src/kernels/delays.js";
import { copy } from "../../src/kernels/elementwise.js";
import { multiply } from "../../src/kernels/product.js";
import { sumOuterProducts, tabulateOuterProducts } from "../../src/kernels/tables/outer-products.js";
import { loadTable, partOfTable, shareMatrices, storeTable } from "../../src/kernels/tables/shared.js";
import { Workspace } from "../../src/kernels/workspace.js";
import {
  adjoint,
  counts,
  diagonal,
  distance,
  forAll,
  load,
  noise,
  product,
  randoms,
  range,
  read,
  scaled,
  sum,
} from "./twins.js";

const workspace = new Workspace();
const shapes = { vectors: counts(4), first: counts(4, 0), pairs: counts(3), inner: counts(5), random: randoms };

test("from a bin on, products take the mean matrix of each vector of bins, and read it once", () => {
  forAll(shapes, ({ vectors, first, pairs, inner, random }) => {
    const bins = 4 * vectors;
    const [a, x] = [2 * pairs, inner].map((rows, which) =>
      range(bins).map(() => noise(rows, which ? 1 : inner, random)),
    );
    const shared = load(workspace, a);
    shareMatrices(shared, 4 * first);
    const stored = storeTable(shared);
    expect(stored.condensed).toHaveLength(4 * pairs * inner * Math.max(0, vectors - first));

    const [table, column] = [loadTable(stored, workspace), load(workspace, x)];
    const [plain, delayed, inParts] = [0, 1, 2].map(() => workspace.matrices(bins, 2 * pairs));
    multiply(plain, table, column);
    for (let bin = 0; bin < bins; bin += 8) {
      const count = Math.min(8, bins - bin);
      multiply(inParts.binRange(bin, count), partOfTable(table, bin, count), column.binRange(bin, count));
    }
    const line = createDelayLine(bins, inner, 0, workspace);
    copy(line.advance(), column);
    line.tap(bins, pairs, () => 0)(
      delayed,
      table,
      workspace.constants(1, 1, () => 1),
    );
    for (const bin of range(bins)) {
      const mean = scaled(a.slice(bin & ~3, (bin & ~3) + 4).reduce(sum), 1 / 4);
      const wanted = product(bin < 4 * first ? a[bin] : mean, x[bin]);
      for (const out of [plain, delayed, inParts]) expect(distance(read(out, bin), wanted)).toBeLessThan(2e-5);
    }
  });
});

test("a table of outer products gives B diag(weights) Bᴴ, with the weights of each bin", () => {
  forAll({ rows: counts(9), columns: counts(7), random: randoms }, ({ rows, columns, random }) => {
    const b = noise(rows, columns, random);
    const table = workspace.floatsFrom(tabulateOuterProducts(load(workspace, [b]), 0));
    const weights = workspace.reals(4, columns).assign(() => random.uniform());
    const out = workspace.matrices(4, rows, rows);
    sumOuterProducts(out, table, weights);
    for (const bin of range(4)) {
      const wanted = product(product(b, diagonal([...weights.valuesOf(bin)])), adjoint(b));
      expect(distance(read(out, bin), wanted)).toBeLessThan(1e-4);
    }
  });
});
