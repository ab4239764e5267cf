import fc from "fast-check";
import { expect, test } from "vitest";
import {
  addHermitianProduct,
  addProduct,
  innerProducts,
  multiply,
  multiplyHermitian,
  multiplyReal,
  rowEnergies,
  subtractProduct,
} from "../../src/kernels/product.js";
import { store, Workspace } from "../../src/kernels/workspace.js";
import { createRandom } from "../../src/math/random.js";
import {
  adjoint,
  build,
  counts,
  distance,
  forAll,
  load,
  noise,
  norm,
  product,
  randoms,
  range,
  read,
  scaled,
  scales,
  sum,
} from "./twins.js";

const workspace = new Workspace();

/** Ways to make a view that reads as the given matrices. */
const VIEWS = {
  packed: (twins) => load(workspace, twins),
  transposed: (twins) =>
    load(
      workspace,
      twins.map((a) => build(a[0].length, a.length, (row, column) => a[column][row])),
    ).transposed,
  adjoint: (twins) => load(workspace, twins.map(adjoint)).adjoint,
  range(twins) {
    const [rows, columns] = [twins[0].length, twins[0][0].length];
    const framed = range(twins.length + 4).map((bin) =>
      build(rows + 2, columns + 3, (row, column) => twins[bin - 4]?.[row - 1]?.[column - 2] ?? [7, 7]),
    );
    return load(workspace, framed).rowRange(1, rows).columnRange(2, columns).binRange(4, twins.length);
  },
};
const views = fc.constantFrom(...Object.keys(VIEWS));
const plainViews = fc.constantFrom("packed", "transposed", "range");
const shapes = {
  bins: counts(10),
  rows: counts(9),
  inner: counts(7),
  columns: counts(4),
  random: randoms,
  scale: scales,
};

test.each([
  ["multiply", multiply, 0, 1],
  ["addProduct", addProduct, 1, 1],
  ["subtractProduct", subtractProduct, 1, -1],
])("%s matches its twin through every kind of view", (_name, kernel, kept, sign) => {
  forAll({ ...shapes, left: views, right: views, into: plainViews }, (given) => {
    const { bins, rows, inner, columns, random, scale } = given;
    const a = range(bins).map((bin) => scaled(noise(rows, inner, random), bin === 2 ? 0 : scale));
    const b = range(bins).map(() => scaled(noise(inner, columns, random), scale));
    const before = range(bins).map(() => scaled(noise(rows, columns, random), scale ** 2));
    const out = VIEWS[given.into](before);
    kernel(out, VIEWS[given.left](a), VIEWS[given.right](b));
    for (const bin of range(bins)) {
      const wanted = sum(scaled(before[bin], kept), scaled(product(a[bin], b[bin]), sign));
      const size = norm(a[bin]) * norm(b[bin]) + kept * norm(before[bin]);
      expect(distance(read(out, bin), wanted)).toBeLessThanOrEqual(1e-6 * size);
    }
  });
});

test.each([
  ["multiplyHermitian", multiplyHermitian, 0],
  ["addHermitianProduct", addHermitianProduct, 1],
])("%s matches its twin in both triangles", (_name, kernel, kept) => {
  forAll({ ...shapes, left: views, right: views, into: plainViews }, (given) => {
    const { bins, rows, inner, random, scale } = given;
    const a = range(bins).map((bin) => scaled(noise(rows, inner, random), bin === 2 ? 0 : scale));
    const grams = a.map((matrix) => product(matrix, adjoint(matrix)));
    const out = VIEWS[given.into](grams);
    kernel(out, VIEWS[given.left](a), VIEWS[given.right](a.map(adjoint)));
    for (const bin of range(bins)) {
      expect(distance(read(out, bin), scaled(grams[bin], 1 + kept))).toBeLessThanOrEqual(2e-6 * norm(a[bin]) ** 2);
    }
  });
});

test("multiplyReal matches its twin, with a matrix per bin or one for all", () => {
  forAll({ ...shapes, shared: fc.boolean(), right: plainViews, into: plainViews }, (given) => {
    const { bins, rows, inner, columns, random, scale } = given;
    const weights = range(bins).map(() => build(rows, inner, () => [random.normal(), 0]));
    const a = given.shared
      ? workspace.constants(rows, inner, (row, column) => weights[0][row][column][0])
      : load(workspace, weights).real;
    const b = range(bins).map(() => scaled(noise(inner, columns, random), scale));
    const out = VIEWS[given.into](range(bins).map(() => noise(rows, columns, random)));
    multiplyReal(out, a, VIEWS[given.right](b));
    for (const bin of range(bins)) {
      const left = weights[given.shared ? 0 : bin];
      expect(distance(read(out, bin), product(left, b[bin]))).toBeLessThan(1e-6 * norm(left) * norm(b[bin]));
    }
  });
});

test("inner products and row energies match their twins, and one row stands for all", () => {
  forAll({ ...shapes, left: views, right: views, single: fc.boolean() }, (given) => {
    const { bins, rows, inner, random, scale, single } = given;
    const a = range(bins).map(() => scaled(noise(rows, inner, random), scale));
    const b = range(bins).map(() => noise(single ? 1 : rows, inner, random));
    const [products, energies] = [workspace.reals(bins, rows), workspace.reals(bins, rows)];
    innerProducts(products, VIEWS[given.left](a), VIEWS[given.right](b));
    rowEnergies(energies, VIEWS[given.left](a));
    for (const bin of range(bins)) {
      const wanted = product(a[bin], adjoint(b[bin]));
      for (const row of range(rows)) {
        expect(products.get(bin, row) / scale).toBeCloseTo(wanted[row][single ? 0 : row][0] / scale, 4);
        expect(energies.get(bin, row) / norm([a[bin][row]]) ** 2).toBeCloseTo(1, 5);
      }
    }
  });
});

test("an odd count of rows leaves the next row alone", () => {
  const ones = (rows) => load(workspace, [build(rows, 1, () => [1, 0])]);
  const out = workspace.matrices(1, 4);
  multiply(out.rowRange(0, 3), ones(3), ones(1));
  multiplyReal(out.rowRange(0, 3), ones(3).real, ones(1));
  expect(range(4).map((row) => out.real.get(0, row))).toEqual([1, 1, 1, 0]);
});

test("operands of the wrong shape, with too few bins or from another workspace are refused", () => {
  const [out, a] = [workspace.matrices(8, 2, 2), workspace.matrices(8, 2, 2)];
  for (const b of [workspace.matrices(8, 3, 2), workspace.matrices(4, 2, 2), new Workspace().matrices(8, 2, 2)]) {
    expect(() => multiply(out, a, b)).toThrow(RangeError);
  }
  expect(() => multiplyReal(out, a.real, a.adjoint)).toThrow(/conjugated/);
});

test("stored matrices load into another workspace, and outlast its growth", () => {
  const matrices = load(
    workspace,
    range(5).map((bin) => noise(3, 2, createRandom(bin))),
  );
  const other = new Workspace();
  const loaded = other.load(structuredClone(store(matrices)));
  const floats = other.floatsFrom([1, 2]);
  other.floats(1e7);
  expect([...floats.values]).toEqual([1, 2]);
  for (const bin of range(5)) expect(read(loaded, bin)).toEqual(read(matrices, bin));
});
