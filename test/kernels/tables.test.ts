import { expect, test } from "vitest";
import { createDelayLine } from "../../src/kernels/delays.js";
import { copy } from "../../src/kernels/elementwise.js";
import { multiply } from "../../src/kernels/product.js";
import { loadTable, shareMatrices, storeTable } from "../../src/kernels/tables.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { counts, distance, forAll, load, noise, product, randoms, range, read, scaled, sum } from "./twins.js";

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
    const [plain, delayed] = [0, 1].map(() => workspace.matrices(bins, 2 * pairs));
    multiply(plain, table, column);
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
      for (const out of [plain, delayed]) expect(distance(read(out, bin), wanted)).toBeLessThan(2e-5);
    }
  });
});
