import { expect, test } from "vitest";
import { createSpectrumMixer } from "../../src/kernels/steer.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { counts, distance, forAll, load, noise, product, randoms, range, read, scaled, scales } from "./twins.js";

const workspace = new Workspace();

test("a mixed spectrum is its delayed blend, in the asked bins and column only", () => {
  const given = {
    bins: counts(14),
    rows: counts(5),
    ends: counts(200),
    column: counts(2, 0),
    scale: scales,
    random: randoms,
  };
  forAll(given, ({ bins, rows, ends, column, scale, random }) => {
    const [from, to] = [ends % (bins + 1), (ends >> 2) % (bins + 1)].sort((a, b) => a - b);
    const table = range(bins).map(() => scaled(noise(6, 1, random), scale));
    const hertz = workspace.reals(bins).assign((bin) => 1500 * bin);
    const mixer = createSpectrumMixer(load(workspace, table), hertz, rows, workspace);
    const recipes = range(rows).map(() => ({
      delaySeconds: 2e-4 * random.normal(),
      rows: Int32Array.from(range(4), () => 6 * random.uniform()),
      weights: Float64Array.from(range(4), random.normal),
    }));
    for (const [row, recipe] of recipes.entries()) mixer.setRecipe(row, recipe);
    const before = range(bins).map(() => scaled(noise(rows, 3, random), scale));
    const out = load(workspace, before);
    mixer.write(out, column, from, to);

    for (const [bin, wanted] of before.entries()) {
      for (const [row, recipe] of bin >= from && bin < to ? recipes.entries() : []) {
        const angle = -2 * Math.PI * 1500 * bin * recipe.delaySeconds;
        const turned = [...recipe.weights].map((weight) => [weight * Math.cos(angle), weight * Math.sin(angle)]);
        [[wanted[row][column]]] = product(
          [turned],
          [...recipe.rows].map((index) => table[bin][index]),
        );
      }
      expect(distance(read(out, bin), wanted) / scale).toBeLessThan(5e-5);
    }
  });
});
