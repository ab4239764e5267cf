import fc from "fast-check";
import { expect, test } from "vitest";
import { inverseRoot } from "../../src/kernels/elementwise.js";
import { createBinAverager } from "../../src/kernels/gather.js";
import { addRealProduct } from "../../src/kernels/product.js";
import { createMaximaFinder, NEIGHBOURS } from "../../src/kernels/scan.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { createRandom } from "../../src/math/random.js";

const workspace = new Workspace();
const forAll = (...args) => fc.assert(fc.property(fc.nat(), ...args), { seed: 3, numRuns: 40 });
const range = (length) => Array.from({ length }, (_, index) => index);

test("bins are averaged within their range", () => {
  forAll(fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 6 }), (seed, widths) => {
    const edges = range(widths.length + 1).map(
      (count) => 4 * widths.slice(0, count).reduce((sum, width) => sum + width, 0),
    );
    const values = workspace.reals(edges.at(-1), 2).assign(createRandom(seed).normal);
    const before = range(values.bins).map((bin) => values.get(bin, 1));
    createBinAverager(edges, workspace)(values);
    for (const bin of range(values.bins)) {
      const band = edges.findLastIndex((edge) => edge <= bin);
      const members = before.slice(edges[band], edges[band + 1]);
      expect(values.get(bin, 1)).toBeCloseTo(members.reduce((sum, value) => sum + value) / members.length, 5);
    }
  });
});

test("maxima are the points above all their neighbours, so a plateau has none", () => {
  forAll(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 50 }), (seed, points, levels) => {
    const { uniform } = createRandom(seed);
    const heights = range(points).map(() => Math.floor(levels * uniform()));
    const around = range(points).map(() => range(NEIGHBOURS).map(() => Math.floor(points * uniform())));
    const found = new Int32Array(points);
    const count = createMaximaFinder(Int32Array.from(around.flat()), workspace)(found, workspace.floatsFrom(heights));
    const wanted = range(points).filter((point) => around[point].every((other) => heights[other] < heights[point]));
    expect([...found.subarray(0, count)]).toEqual(wanted);
  });
});

test("a real product is added once to each row", () => {
  forAll(fc.integer({ min: 1, max: 9 }), (seed, rows) => {
    const { normal } = createRandom(seed);
    const [a, b, out] = [workspace.reals(5, rows, 3), workspace.matrices(5, 3), workspace.matrices(5, rows)];
    for (const part of [a, b.imaginary, out.imaginary]) part.assign(normal);
    const wanted = range(rows).map((row) =>
      range(3).reduce((sum, k) => sum + a.get(4, row, k) * b.imaginary.get(4, k), out.imaginary.get(4, row)),
    );
    addRealProduct(out, a, b);
    for (const row of range(rows)) expect(out.imaginary.get(4, row)).toBeCloseTo(wanted[row], 4);
  });
});

test("an inverse root stops at its floor", () => {
  const values = workspace.reals(3).assign((bin) => [4, 0, -1][bin]);
  inverseRoot(values, values, 1 / 64);
  expect(range(3).map((bin) => values.get(bin))).toEqual([0.5, 8, 8]);
});
