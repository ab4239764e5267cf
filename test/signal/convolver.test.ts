import { expect, test } from "vitest";
import { builtAtOnce } from "../../src/kernels/memory/building.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { createRandom } from "../../src/math/random.js";
import { convolverHopOf, createConvolver, quickestHopOf } from "../../src/signal/convolver.js";
import { counts, forAll, randoms, range } from "../kernels/twins.js";

const convolverOf = (...args) => builtAtOnce(createConvolver(...args));

function noiseFilters(inputs, outputs, taps, random) {
  const coefficients = Float32Array.from({ length: outputs * inputs * taps }, random.normal);
  return { inputs, outputs, taps, delay: 0, sampleRate: 48000, coefficients };
}

/** The error against direct convolution, in dB, over enough hops for the history to wrap twice. */
function errorDb(filters, hop, random) {
  const { inputs, outputs, taps, coefficients } = filters;
  const length = hop * (2 * Math.ceil(taps / hop) + 2);
  const signals = range(inputs).map(() => Float32Array.from({ length }, random.normal));
  const workspace = new Workspace();
  const convolve = convolverOf(filters, hop, workspace);
  const block = workspace.floats(inputs * hop);
  let [error, energy] = [0, 0];
  for (let start = 0; start < length; start += hop) {
    for (const input of range(inputs)) block.values.set(signals[input].subarray(start, start + hop), input * hop);
    const { values } = convolve(block);
    for (let index = 0; index < outputs * hop; index++) {
      const [output, now] = [Math.floor(index / hop), start + (index % hop)];
      let wanted = 0;
      for (let input = 0; input < inputs; input++) {
        const first = (output * inputs + input) * taps;
        for (let tap = 0; tap < taps && tap <= now; tap++)
          wanted += coefficients[first + tap] * signals[input][now - tap];
      }
      error += (values[index] - wanted) ** 2;
      energy += wanted ** 2;
    }
  }
  return 10 * Math.log10(error / energy);
}

test("any hop and any filter length give direct convolution, with no delay", () => {
  const given = { inputs: counts(6), outputs: counts(9), taps: counts(150), step: counts(6, 0), random: randoms };
  forAll(given, ({ inputs, outputs, taps, step, random }) => {
    expect(errorDb(noiseFilters(inputs, outputs, taps, random), 4 << step, random)).toBeLessThan(-120);
  });
});

test.each([1, 50, 341, 1024, 1025])("filters of %i taps convolve at their own hops and at the shortest", (taps) => {
  const random = createRandom(taps);
  const filters = noiseFilters(2, 3, taps, random);
  for (const hop of [convolverHopOf(filters), quickestHopOf(filters), 4])
    expect(errorDb(filters, hop, random)).toBeLessThan(-120);
});

test("a batch of hops gives the same samples, that many hops less one later", () => {
  forAll(
    { taps: counts(60), batch: counts(8, 2), random: randoms },
    ({ taps, batch, random }) => {
      const filters = noiseFilters(3, 5, taps, random);
      const hops = range(40).map(() => Float32Array.from({ length: 3 * 8 }, random.normal));
      const [single, batched] = [1, batch].map((size) => {
        const workspace = new Workspace();
        const convolve = convolverOf(filters, 8, workspace, size);
        return hops.map((hop) => convolve(workspace.floatsFrom(hop)).values.join());
      });
      expect(batched.slice(batch - 1)).toEqual(single.slice(0, 1 - batch));
    },
    20,
  );
});

test("running takes no kernel memory", () => {
  const workspace = new Workspace();
  const convolve = convolverOf(noiseFilters(2, 2, 40, createRandom(1)), 8, workspace);
  const block = workspace.floats(16);
  const first = convolve(block);
  convolve(block);
  const used = workspace.heap.allocate(0);
  for (const _ of range(12)) expect(convolve(block)).toBe(first);
  expect(workspace.heap.allocate(0)).toBe(used);
});

test("a hop that leaves no room for the filter, and coefficients of the wrong length, are refused", () => {
  const filters = noiseFilters(2, 2, 8, createRandom(1));
  expect(() => convolverOf(filters, 12, new Workspace())).toThrow(RangeError);
  expect(() => convolverOf({ ...filters, taps: 9 }, 8, new Workspace())).toThrow(/coefficients/);
});
