import { expect, test } from "vitest";
import { sphericalBesselJ, sphericalBesselSlope, sphericalBesselY } from "../../src/math/bessel.js";

test("values match Abramowitz and Stegun's table 10.5", () => {
  expect(sphericalBesselJ(10, 1)[10] / 7.11655264e-11).toBeCloseTo(1, 8);
  expect(sphericalBesselJ(100, 100)[100] / 1.088047701e-2).toBeCloseTo(1, 8);
  expect(sphericalBesselY(10, 1)[10] / -6.722150083e8).toBeCloseTo(1, 8);
});

test.each([1e-6, 0.3, Math.PI, 4.4934094579, 37, 900])("the sum rule and the Wronskian hold at x = %f", (x) => {
  const order = Math.ceil(x + 10 * Math.cbrt(x)) + 6;
  const j = sphericalBesselJ(order + 1, x);
  const y = sphericalBesselY(order + 1, x);
  expect(j.reduce((sum, value, n) => sum + (2 * n + 1) * value ** 2, 0)).toBeCloseTo(1, 10);
  for (let n = 0; n <= order; n++) {
    expect(x * x * (j[n] * sphericalBesselSlope(y, n, x) - y[n] * sphericalBesselSlope(j, n, x))).toBeCloseTo(1, 9);
  }
});
