import { expect, test } from "vitest";
import { createDense, eighthPower, exponential, logarithm, sigmoid, tanh } from "../../src/kernels/network.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { counts, forAll, randoms, range } from "./twins.js";

const workspace = new Workspace();

test("a dense layer is W a + bias in every bin, and writes no further", () => {
  forAll(
    { bins: counts(13), rows: counts(9), columns: counts(7), random: randoms },
    ({ bins, rows, columns, random }) => {
      const weights = range(rows).map(() => range(columns + 1).map(() => random.normal()));
      const a = workspace.reals(bins, columns).assign(() => random.normal());
      const room = workspace.reals(bins, rows + 1).assign(() => 7);
      const layer = createDense(
        rows,
        columns,
        (row, column) => weights[row][column + 1],
        (row) => weights[row][0],
        workspace,
      );
      layer(room.rowRange(0, rows), a);
      for (const bin of range(bins)) {
        const wanted = weights.map(([bias, ...row]) =>
          row.reduce((sum, weight, at) => sum + weight * a.get(bin, at), bias),
        );
        expect([...room.valuesOf(bin)]).toEqual([...wanted.map((value) => expect.closeTo(value, 4)), 7]);
      }
    },
  );
});

test.each([
  ["exponential", exponential, Math.exp, (x) => x],
  ["logarithm", logarithm, Math.log, Math.exp],
  ["sigmoid", sigmoid, (x) => 1 / (1 + Math.exp(-x)), (x) => 5 * x],
  ["eighthPower", eighthPower, (x) => x ** 8, (x) => Math.abs(x) / 20],
  ["tanh", tanh, Math.tanh, (x) => 5 * x],
])("%s is right to five digits", (_, curve, twin, spread) => {
  const a = workspace.reals(200, 2).assign((bin, row) => spread((bin - 100) / (row === 0 ? 2.5 : 70)));
  const out = workspace.reals(200, 2);
  curve(out, a);
  const errors = range(400).map((index) => {
    const wanted = twin(a.get(index >> 1, index & 1));
    return Math.abs(out.get(index >> 1, index & 1) - wanted) / Math.max(1, Math.abs(wanted));
  });
  expect(Math.max(...errors)).toBeLessThan(1e-5);
});
