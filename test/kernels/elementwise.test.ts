import fc from "fast-check";
import { expect, test } from "vitest";
import * as kernels from "../../src/kernels/elementwise.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { counts, distance, forAll, load, noise, randoms, range, read, scaled, scales } from "./twins.js";

const workspace = new Workspace();
const forms = fc.constantFrom("full", "transposed", "row", "column", "shared", "number");
const shapes = { bins: counts(10), rows: counts(5), columns: counts(4), scale: scales, random: randoms };

/** A positive operand in one of the forms that broadcast, with the value that it stands for at each place. */
function operand(form, { bins, rows, columns, scale, random }) {
  const next = () => Math.fround(scale * (0.1 + random.uniform()));
  const value = {
    full: () => workspace.reals(bins, rows, columns).assign(next),
    transposed: () => workspace.reals(bins, columns, rows).assign(next).transposed,
    row: () => workspace.reals(bins, 1, columns).assign(next),
    column: () => workspace.reals(bins, rows, 1).assign(next),
    shared() {
      const values = range(rows * columns).map(next);
      return workspace.constants(rows, columns, (row, column) => values[row * columns + column]);
    },
    number: next,
  }[form]();
  if (typeof value === "number") return { value, at: () => value };
  const twins = range(bins).map((bin) => read(value, bin));
  return { value, at: (bin, row, column) => twins[bin][row % value.rows][column % value.columns][0] };
}

function expectReals(out, wantedAt) {
  for (const bin of range(out.bins)) {
    const found = read(out, bin).map((row) => row.map(([value]) => value));
    expect(found).toEqual(
      found.map((values, row) => values.map((_, column) => Math.fround(wantedAt(bin, row, column)))),
    );
  }
}

test.each([
  ["add", (a, b) => a + b],
  ["subtract", (a, b) => a - b],
  ["times", (a, b) => a * b],
  ["divide", (a, b) => a / b],
  ["atLeast", Math.max],
  ["atMost", Math.min],
  ["exceeds", (a, b) => Number(a > b)],
  ["assign", (a) => a],
  ["squareRoot", Math.sqrt],
])("%s is its twin, rounded, for every form of operand and in place", (name, twin) => {
  forAll(
    { ...shapes, left: forms, right: forms },
    (given) => {
      const [a, b] = [operand(given.left, given), operand(given.right, given)];
      const out = given.left === "full" ? a.value : workspace.reals(given.bins, given.rows, given.columns);
      Reflect.get(kernels, name)(out, a.value, b.value);
      expectReals(out, (...place) => twin(a.at(...place), b.at(...place)));
    },
    30,
  );
});

test("a bound replaces NaN", () => {
  const out = workspace.reals(1);
  for (const bound of [kernels.atLeast, kernels.atMost]) {
    bound(out, Number.NaN, 2);
    expect(out.get(0)).toBe(2);
  }
});

test("sumRows matches its twin", () => {
  forAll({ ...shapes, form: forms }, (given) => {
    const [a, weights] = [operand("transposed", given), operand(given.form, given)];
    const out = workspace.reals(given.bins, given.rows);
    kernels.sumRows(out, a.value, weights.value);
    for (const bin of range(given.bins)) {
      for (const row of range(given.rows)) {
        const wanted = range(given.columns).reduce(
          (total, k) => total + a.at(bin, row, k) * weights.at(bin, row, k),
          0,
        );
        expect(out.get(bin, row) / wanted).toBeCloseTo(1, 5);
      }
    }
  });
});

test("scale, addScaled and copy match their twins, also from an adjoint", () => {
  forAll({ ...shapes, form: forms, conjugated: fc.boolean() }, (given) => {
    const { bins, rows, columns, random, scale } = given;
    const stored = (height, width) =>
      load(
        workspace,
        range(bins).map(() => noise(height, width, random)),
      );
    const a = given.conjugated ? stored(columns, rows).adjoint : stored(rows, columns);
    const gain = operand(given.form, given);
    const [out, copied] = [stored(rows, columns), stored(rows, columns)];
    kernels.scale(out, a, gain.value);
    kernels.addScaled(out, a, gain.value);
    kernels.copy(copied, a);
    for (const bin of range(bins)) {
      const once = read(a, bin).map((row, i) => row.map((z, j) => z.map((part) => part * gain.at(bin, i, j))));
      expect(distance(read(out, bin), scaled(once, 2)) / scale).toBeLessThan(2e-6);
      expect(read(copied, bin)).toEqual(read(a, bin));
    }
  });
});

test("a diagonal view loads the diagonal alone", () => {
  const matrices = workspace.matrices(5, 2, 2);
  kernels.add(matrices.diagonal.real, matrices.diagonal.real, 3);
  expect(read(matrices, 4).flat(2)).toEqual([3, 0, 0, 0, 0, 0, 3, 0]);
});
