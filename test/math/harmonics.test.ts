import { expect, test } from "vitest";
import { directionOf, dot } from "../../src/math/direction.js";
import { fibonacciGrid } from "../../src/math/grid.js";
import { harmonicsOf, n3dToSn3d } from "../../src/math/harmonics.js";
import { legendrePolynomials } from "../../src/math/legendre.js";

const direction = directionOf({ azimuth: 37, elevation: -22 });

test("in SN3D the first nine channels are the AmbiX polynomials", () => {
  const [x, y, z] = direction;
  const root3 = Math.sqrt(3);
  const second = [root3 * x * y, root3 * y * z, (3 * z * z - 1) / 2, root3 * x * z, (root3 * (x * x - y * y)) / 2];
  const sn3d = Array.from(harmonicsOf(2, [direction])[0], (value, channel) => value * n3dToSn3d(channel));
  expect(sn3d).toEqual([1, y, z, x, ...second].map((value) => expect.closeTo(value, 12)));
});

test("harmonics up to order 10 are orthonormal over the sphere", () => {
  const rows = harmonicsOf(10, fibonacciGrid(3000));
  let worst = 0;
  for (let a = 0; a < 121; a++) {
    for (let b = 0; b <= a; b++) {
      const mean = rows.reduce((sum, row) => sum + row[a] * row[b], 0) / rows.length;
      worst = Math.max(worst, Math.abs(mean - (a === b ? 1 : 0)));
    }
  }
  expect(worst).toBeLessThan(2e-3);
});

test("each order sums to its Legendre polynomial, as the addition theorem says", () => {
  const other = directionOf({ azimuth: -110, elevation: 64 });
  const [a, b] = harmonicsOf(10, [direction, other]);
  for (const [n, legendre] of legendrePolynomials(10, dot(direction, other)).entries()) {
    const sum = a.subarray(n * n, (n + 1) ** 2).reduce((total, value, m) => total + value * b[n * n + m], 0);
    expect(sum).toBeCloseTo((2 * n + 1) * legendre, 10);
  }
});
