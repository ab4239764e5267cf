import { expect, test } from "vitest";
import { blendMaps, createMaps, scan } from "../../src/kernels/scan.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { adjoint, build, counts, forAll, load, noise, norm, product, randoms, range, scaled, scales } from "./twins.js";

const workspace = new Workspace();
const shapes = { bins: counts(9), rows: counts(4), size: counts(7), directions: counts(11), random: randoms };

/** Bases with a varying count of zero rows at the end, and the power that each direction has in them. */
function scene({ bins, rows, size, directions, random }, scale) {
  const bases = range(bins).map((bin) =>
    noise(rows, size, random).map((row, index) => scaled([row], index < bin % (rows + 1) ? scale : 0)[0]),
  );
  const steering = range(bins).map(() => noise(directions, size, random));
  const powers = build(
    bins,
    directions,
    (bin, at) =>
      norm(
        product(
          bases[bin],
          steering[bin][at].map((z) => [z]),
        ),
      ) ** 2,
  );
  return { bases, steering, powers, maps: createMaps(bins, directions, workspace) };
}

test("scan gives the power of each direction in the basis", () => {
  forAll({ ...shapes, scale: scales }, (given) => {
    const { bases, steering, powers, maps } = scene(given, given.scale);
    scan(maps, load(workspace, bases), load(workspace, steering));
    for (const [bin, row] of powers.entries()) {
      const bound = 1e-6 * (norm(bases[bin]) * norm(steering[bin])) ** 2;
      for (const [at, power] of row.entries())
        expect(Math.abs(maps.rows[bin].values[at] - power)).toBeLessThanOrEqual(bound);
    }
  });
});

test("with a ceiling it gives −ln(ceiling − power), and stays finite above it", () => {
  forAll(shapes, (given) => {
    const { bases, steering, powers, maps } = scene(given, 0.2);
    scan(maps, load(workspace, bases), load(workspace, steering), 1.5);
    expect(maps.all.values.every(Number.isFinite)).toBe(true);
    for (const [bin, row] of powers.entries()) {
      for (const [at, power] of row.entries()) {
        expect(Math.exp(-maps.rows[bin].values[at])).toBeCloseTo(Math.max(0, 1.5 - power), 4);
      }
    }
  });
});

test("scan reads adjoint views as conjugated", () => {
  forAll(
    { ...shapes, which: counts(3) },
    (given) => {
      const { bases, steering, powers, maps } = scene(given, 0.2);
      const view = (twins, bit) =>
        given.which & bit ? load(workspace, twins.map(adjoint)).adjoint : load(workspace, twins);
      scan(maps, view(bases, 1), view(steering, 2));
      for (const [bin, row] of powers.entries()) {
        for (const [at, power] of row.entries()) expect(maps.rows[bin].values[at]).toBeCloseTo(power, 4);
      }
    },
    20,
  );
});

test("blendMaps gives the weighted sum of the maps", () => {
  forAll(
    { rows: counts(9), directions: counts(11), scale: scales, random: randoms },
    ({ rows, directions, scale, random }) => {
      const maps = createMaps(rows, directions, workspace);
      const weights = workspace.floatsFrom(range(rows).map((row) => (row % 3 === 1 ? 0 : random.normal())));
      const out = workspace.floatsFrom(range(maps.rows[0].length));
      maps.all.values.set(range(maps.all.length).map(() => scale * random.normal()));
      blendMaps(out, maps, weights);
      for (const at of range(directions)) {
        const wanted = weights.values.reduce((total, weight, row) => total + weight * maps.rows[row].values[at], 0);
        expect(out.values[at] / scale).toBeCloseTo(wanted / scale, 5);
      }
    },
  );
});

test("with weights, the power is over each direction's weighted energy", () => {
  forAll(shapes, (given) => {
    const { bases, steering, powers, maps } = scene(given, 1);
    const weights = workspace.reals(given.bins, given.size).assign(() => 0.01 + 0.9 * given.random.uniform());
    scan(maps, load(workspace, bases), load(workspace, steering), 0, weights);
    for (const [bin, row] of powers.entries()) {
      for (const [at, power] of row.entries()) {
        const energy = steering[bin][at].reduce((total, z, k) => total + weights.get(bin, k) * norm([[z]]) ** 2, 0);
        expect(maps.rows[bin].values[at] * energy).toBeCloseTo(power, 2);
      }
    }
  });
});
