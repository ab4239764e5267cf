import { Subject } from "rxjs";
import { expect, test } from "vitest";
import { binaural, designBinaural, designEncoder, encode, presets } from "../../streams/index.js";
import { BuildRation } from "../../streams/stages/ration.js";

const SAMPLE_RATE = 16_000;
const LENGTH = 24_000;

/** A chirp that reaches the four capsules at four levels. */
const input = [1, 0.7, 0.3, 0.1].map((gain) =>
  Float32Array.from({ length: LENGTH }, (_, n) => 0.2 * gain * Math.sin(n * n * 1e-3)),
);

function play(operator, blockLength, isGradual) {
  const [blocks, ration, heard] = [new Subject(), new BuildRation(), []];
  ration.cover(() => blocks.pipe(operator).subscribe(([first]) => heard.push(...first)));
  let builtAt = 0;
  for (let at = 0; at + blockLength <= LENGTH; at += blockLength) {
    if (!ration.isBuilt) builtAt = at;
    ration.allow(isGradual);
    blocks.next(input.map((samples) => samples.subarray(at, at + blockLength)));
  }
  return { heard, builtAt };
}

function errorOf(heard, wanted, from) {
  const energyOf = (samples) => samples.slice(from).reduce((sum, sample) => sum + sample ** 2, 0);
  return 10 * Math.log10(energyOf(heard.map((sample, n) => sample - wanted[n])) / energyOf(wanted));
}

test.each([
  ["parametric", 128, -30],
  ["parametric", 300, -30],
  ["asm", 128, -100],
  ["asm", 1500, -100],
])("%s, built a part for each block of %d, is heard at the same time as if built at once", (method, block, db) => {
  const design = designEncoder({ array: presets.tetra4, sampleRate: SAMPLE_RATE, order: 1, method, highPass: 30 });
  const [gradual, whole] = [true, false].map((isGradual) => play(encode(design), block, isGradual));
  expect(gradual.builtAt).toBeGreaterThan(whole.builtAt);
  expect(gradual.heard.every(Number.isFinite)).toBe(true);
  expect(gradual.heard.slice(0, gradual.builtAt).some(Boolean)).toBe(false);
  expect(errorOf(gradual.heard, whole.heard, gradual.builtAt + 4000)).toBeLessThan(db);
});

test.each([16, 48, 128])("a decoder that drops only a few samples in blocks of %d keeps its time", (block) => {
  const decoder = designBinaural({ order: 1, sampleRate: 48_000 });
  const [gradual, whole] = [true, false].map((isGradual) => play(binaural(decoder), block, isGradual));
  expect(errorOf(gradual.heard, whole.heard, 2000)).toBeLessThan(-100);
});

test("a decoder that waits for its turn behind an encoder keeps its time", () => {
  const encoder = designEncoder({ array: presets.tetra4, sampleRate: SAMPLE_RATE, order: 1, method: "asm" });
  const decoder = designBinaural({ order: 1, sampleRate: SAMPLE_RATE });
  const both = (blocks) => blocks.pipe(encode(encoder), binaural(decoder));
  const [gradual, whole] = [true, false].map((isGradual) => play(both, 1100, isGradual));
  expect(gradual.builtAt).toBeGreaterThan(0);
  expect(errorOf(gradual.heard, whole.heard, gradual.builtAt + 4000)).toBeLessThan(-100);
});
