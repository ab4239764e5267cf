import { expect, test } from "vitest";
import { createDelayLine } from "../../src/kernels/delays.js";
import { copy } from "../../src/kernels/elementwise.js";
import { multiply } from "../../src/kernels/product.js";
import { mapDistinctBins } from "../../src/kernels/tables/distinct.js";
import { createLikelihoods, STEPS } from "../../src/kernels/tables/likelihoods.js";
import { sumOuterProducts, tabulateOuterProducts } from "../../src/kernels/tables/outer-products.js";
import { loadTable, shareMatrices, storeTable } from "../../src/kernels/tables/shared.js";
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
      multiply(inParts.binRange(bin, count), table.binRange(bin, count), column.binRange(bin, count));
    }
    const line = createDelayLine(bins, inner, 0, workspace);
    copy(line.advance(), column);
    line.tap(bins, pairs, range(vectors * pairs).fill(0))(
      delayed,
      table,
      workspace.constants(1, 1, () => 1),
    );
    for (const bin of range(bins)) {
      const mean = scaled(a.slice(bin & ~3, (bin & ~3) + 4).reduce(sum), 1 / 4);
      expect(read(table, bin)).toEqual(read(shared, bin));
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

test("work on the distinct bins gives what it does on all, in fewer batches", () => {
  forAll({ bins: counts(150), firstShared: counts(160, 0), random: randoms }, ({ bins, firstShared, random }) => {
    const matrices = load(
      workspace,
      range(bins).map(() => noise(2, 2, random)),
    );
    shareMatrices(matrices, firstShared);
    let batches = 0;
    const build = (some) => {
      const square = workspace.matricesLike(some);
      return {
        results: [square],
        run() {
          batches++;
          multiply(square, some, some);
        },
      };
    };
    const [squares] = mapDistinctBins([matrices], firstShared, build, workspace);
    for (const bin of range(bins)) {
      expect(distance(read(squares, bin), product(read(matrices, bin), read(matrices, bin)))).toBeLessThan(1e-5);
    }
    expect(batches).toBeLessThanOrEqual(Math.ceil((firstShared + 4 + Math.max(0, bins - firstShared) / 4) / 32));
  });
});

test("each tile falls to the kinds of sound by their odds times their likelihoods", () => {
  forAll({ bins: counts(6), slots: counts(3), waves: counts(7), random: randoms }, ({ bins, slots, waves, random }) => {
    const steps = range(bins * slots).map(() => range(waves).map(() => Math.floor(STEPS * random.uniform())));
    const matches = workspace.matrices(bins, slots, waves);
    matches.imaginary.assign((bin, slot, wave) =>
      Math.sqrt(1 - ((steps[bin * slots + slot][wave] + 0.5) / STEPS) ** 2),
    );
    const [table, noises, odds, weights] = [STEPS + 1, steps.length, waves + 2, steps.length].map((length) =>
      Float64Array.from({ length }, () => 0.1 + random.uniform()),
    );
    const likelihoods = createLikelihoods(matches, workspace);
    likelihoods.fill(table, noises);
    const { sums, likeliest, support } = likelihoods.weigh(odds, weights);

    const rows = steps.map((row, tile) => [...row.map((step) => table[step]), 1, noises[tile]]);
    const terms = rows.map((row) => row.map((likelihood, kind) => likelihood * odds[kind]));
    const totals = terms.map((row) => row.reduce((sum, term) => sum + term));
    for (const [tile, row] of terms.entries()) {
      expect(sums[tile]).toBeCloseTo(totals[tile], 9);
      expect(likeliest[tile]).toBe(row.indexOf(Math.max(...row.slice(0, waves))));
    }
    for (const kind of odds.keys()) {
      const wanted = rows.reduce((sum, row, tile) => sum + (weights[tile] * row[kind]) / totals[tile], 0);
      expect(support[kind]).toBeCloseTo(wanted, 9);
    }
  });
});
