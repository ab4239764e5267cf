import { expect, test } from "vitest";
import { createDelayLine } from "../../src/kernels/delays.js";
import { copy } from "../../src/kernels/elementwise.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { tabulateDelays } from "../../src/signal/decorrelator.js";
import { counts, distance, forAll, load, noise, product, randoms, range, read, scaled } from "./twins.js";

const workspace = new Workspace();

test("each pair of rows and vector of bins multiplies what went in its delay ago", () => {
  const shapes = { bins: counts(10), pairs: counts(4), inner: counts(5), longest: counts(4, 0), random: randoms };
  forAll(
    shapes,
    ({ bins, pairs, inner, longest, random }) => {
      const delayOf = (bin, pair) => ((bin >> 2) + 3 * pair) % (longest + 1);
      const line = createDelayLine(bins, inner, longest, workspace);
      const multiply = line.tap(bins, pairs, tabulateDelays(bins, pairs, delayOf));
      const a = range(bins).map(() => noise(2 * pairs, inner, random));
      const [loaded, gain] = [load(workspace, a), workspace.reals(bins)];
      const out = workspace.matrices(bins, 2 * pairs);
      const frames = range(11).map(() => range(bins).map(() => noise(inner, 1, random)));
      for (const [now, frame] of frames.entries()) {
        copy(line.advance(), load(workspace, frame));
        // Now and then a whole vector has no gain, and must not keep its last result.
        const gainAt = (bin) => ((now + (bin >> 2)) % 3 === 0 ? 0 : bin / 4);
        multiply(out, loaded, gain.assign(gainAt));
        for (const bin of range(bins)) {
          const wanted = a[bin].map((row, index) => {
            const past = frames[now - delayOf(bin, index % pairs)];
            return past ? product([row], past[bin])[0] : [[0, 0]];
          });
          expect(distance(read(out, bin), scaled(wanted, gainAt(bin)))).toBeLessThan(2e-5);
        }
      }
    },
    30,
  );
});

test("a delay longer than the line is refused", () => {
  expect(() => createDelayLine(4, 2, 3, workspace).tap(4, 1, [4])).toThrow(RangeError);
});
