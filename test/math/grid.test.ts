import { expect, test } from "vitest";
import { degreesBetween, norm } from "../../src/math/direction.js";
import { fibonacciGrid } from "../../src/math/grid.js";

test("grid points are unit vectors, each about as far from its neighbour as its share of the sphere is wide", () => {
  const grid = fibonacciGrid(200);
  const shareDegrees = (Math.sqrt((4 * Math.PI) / 200) * 180) / Math.PI;
  for (const point of grid) {
    const nearest = Math.min(...grid.filter((other) => other !== point).map((other) => degreesBetween(point, other)));
    expect(norm(point)).toBeCloseTo(1, 12);
    expect(nearest / shareDegrees).toBeGreaterThan(0.85);
    expect(nearest / shareDegrees).toBeLessThan(1.05);
  }
});
