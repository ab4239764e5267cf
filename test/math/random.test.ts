import { expect, test } from "vitest";
import { createRandom } from "../../src/math/random.js";

const draw = (next) => Array.from({ length: 100_000 }, next);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test("uniform numbers fill 0 to 1 evenly", () => {
  const values = draw(createRandom(3).uniform);
  expect(values.every((value) => value >= 0 && value < 1)).toBe(true);
  for (const limit of [0.1, 0.5, 0.9]) expect(mean(values.map((value) => Number(value < limit)))).toBeCloseTo(limit, 2);
});

test("normal numbers have a Gaussian's moments", () => {
  const values = draw(createRandom(4).normal);
  const moments = [1, 2, 4].map((power) => mean(values.map((value) => value ** power)));
  expect(moments).toEqual([expect.closeTo(0, 1.7), expect.closeTo(1, 1.5), expect.closeTo(3, 0.7)]);
});

test("a seed repeats its numbers, and the next seed's are unrelated", () => {
  const [first, again, next] = [1, 1, 2].map((seed) => draw(createRandom(seed).normal));
  expect(again.slice(-100)).toEqual(first.slice(-100));
  expect(Math.abs(mean(first.map((value, index) => value * next[index])))).toBeLessThan(0.01);
});
