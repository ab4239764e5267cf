import { expect, test } from "vitest";
import { createDoubles } from "../../src/kernels/doubles.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { counts, forAll, randoms, range } from "./twins.js";

const workspace = new Workspace();

test("runs of any length are multiplied and mixed in double precision, and their neighbours stay", () => {
  forAll({ count: counts(11, 0), random: randoms }, ({ count, random }) => {
    const before = range(2 * count + 3).map(() => 1e100 * random.normal());
    const { values, dot, mix } = createDoubles(before.length, workspace);
    values.set(before);
    const [a, b] = [1, count + 2];
    const wanted = range(count).reduce((sum, at) => sum + before[a + at] * before[b + at], 0);
    expect((dot(a, b, count) - wanted) / 1e200).toBeCloseTo(0, 12);
    mix(a, b, count, 2, -3);
    const after = [...before];
    for (const at of range(count)) {
      after[a + at] += 2 * before[b + at];
      after[b + at] -= 3 * before[a + at];
    }
    expect([...values]).toEqual(after);
  });
});

test("a run past the end is refused", () => {
  expect(() => createDoubles(4, workspace).dot(0, 2, 3)).toThrow(RangeError);
});
