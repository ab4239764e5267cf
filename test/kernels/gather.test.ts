import fc from "fast-check";
import { expect, test } from "vitest";
import { copy } from "../../src/kernels/elementwise.js";
import { createBinPicker, createDelayLines } from "../../src/kernels/gather.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { counts, forAll, load, noise, randoms, range, read } from "./twins.js";

const workspace = new Workspace();

test("picked bins are exact copies, real, complex or adjoint", () => {
  const picks = fc.array(counts(10, 0), { minLength: 1, maxLength: 14 });
  forAll({ bins: picks, rows: counts(5), columns: counts(3), random: randoms }, ({ bins, rows, columns, random }) => {
    const matrices = load(
      workspace,
      range(11).map(() => noise(rows, columns, random)),
    );
    const pick = createBinPicker(bins, workspace);
    for (const [out, from] of [
      [workspace.matrices(bins.length, rows, columns), matrices],
      [workspace.matrices(bins.length, columns, rows), matrices.adjoint],
      [workspace.reals(bins.length, columns, rows), matrices.imaginary.transposed],
    ]) {
      pick(out, from);
      expect(bins.map((_, index) => read(out, index))).toEqual(bins.map((bin) => read(from, bin)));
    }
  });
});

test("a bin beyond the source is refused", () => {
  expect(() => createBinPicker([5], workspace)(workspace.reals(1), workspace.reals(5))).toThrow(RangeError);
});

test("delay lines give each row and vector of bins what went in its delay ago", () => {
  forAll(
    { bins: counts(10), rows: counts(5), longest: counts(4, 0), random: randoms },
    ({ bins, rows, longest, random }) => {
      const delayOf = (bin, row) => ((bin >> 2) + 3 * row) % (longest + 1);
      const lines = createDelayLines(bins, rows, delayOf, workspace);
      const out = workspace.matrices(bins, rows);
      const frames = range(11).map(() =>
        load(
          workspace,
          range(bins).map(() => noise(rows, 1, random)),
        ),
      );
      for (const [now, frame] of frames.entries()) {
        copy(lines.input(), frame);
        lines.advance(out);
        const wanted = range(bins).map((bin) =>
          range(rows).map((row) =>
            now < delayOf(bin, row) ? [[0, 0]] : read(frames[now - delayOf(bin, row)], bin)[row],
          ),
        );
        expect(range(bins).map((bin) => read(out, bin))).toEqual(wanted);
      }
    },
    30,
  );
});

test("delay lines refuse an output with other rows", () => {
  expect(() => createDelayLines(4, 2, () => 1, workspace).advance(workspace.matrices(4, 3))).toThrow(RangeError);
});
