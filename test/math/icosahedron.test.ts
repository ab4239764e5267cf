import { expect, test } from "vitest";
import { harmonicsOf } from "../../src/math/harmonics.js";
import { ICOSAHEDRA } from "../../src/math/icosahedron.js";

/** How much of an even degree the axes have in their mean; 0 for an exact quadrature. */
function leftIn(degree, axes) {
  const rows = harmonicsOf(degree, axes).map((row) => row.slice(degree ** 2));
  return rows[0].reduce((sum, _, m) => sum + (rows.reduce((mean, row) => mean + row[m], 0) / rows.length) ** 2, 0);
}

test("each pose is exact below degree 6, and together they nearly cancel in it", () => {
  for (const axes of ICOSAHEDRA) expect(leftIn(2, axes) + leftIn(4, axes)).toBeLessThan(1e-5);
  expect(leftIn(6, ICOSAHEDRA.flat())).toBeLessThan(0.01 * leftIn(6, ICOSAHEDRA[0]));
});
