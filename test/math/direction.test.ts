import { expect, test } from "vitest";
import { anglesOf, degreesBetween, directionOf, normalise } from "../../src/math/direction.js";

test.each([
  [0, 0, [1, 0, 0]],
  [90, 0, [0, 1, 0]],
  [0, 90, [0, 0, 1]],
  [-135, -45, [-0.5, -0.5, -Math.SQRT1_2]],
])("azimuth %d and elevation %d point along %j, and back", (azimuth, elevation, vector) => {
  const direction = directionOf({ azimuth, elevation });
  expect(direction).toEqual(vector.map((part) => expect.closeTo(part, 12)));
  expect(anglesOf(direction)).toEqual({ azimuth: expect.closeTo(azimuth, 9), elevation: expect.closeTo(elevation, 9) });
});

test("the angle between vectors ignores their lengths", () => {
  expect(degreesBetween([2, 0, 0], [3, 3, 0])).toBeCloseTo(45, 9);
  expect(degreesBetween([1, 1, 1], [-2, -2, -2])).toBeCloseTo(180, 5);
  expect(normalise([3, 0, -4])).toEqual([0.6, 0, -0.8]);
});
