import { readFileSync } from "node:fs";
import { from } from "rxjs";
import { describe, expect, test } from "vitest";
import { metrics, simulate } from "../../scenes/index.js";
import { formatSafetensors, parseSafetensors } from "../../src/formats/safetensors.js";
import { rowEnergies } from "../../src/kernels/product.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { degreesBetween, directionOf } from "../../src/math/direction.js";
import { createRandom } from "../../src/math/random.js";
import { designEncoder, encode, encodeAll, presets } from "../../streams/index.js";
import { bandOf, during, energyOf, errorDb, join, levelDb, loudestBeam, ofOrder } from "./listening.js";

const model = readFileSync("models/circle8.safetensors");
const options = { array: presets.circle8, sampleRate: 16000, order: 2, method: "neural", model };
const where = { azimuth: 70, elevation: 30 };
const room = { size: [6, 5, 4], arrayPosition: [2.5, 2, 1.5], rt60: 0.3 };
const talk = { seconds: 1, room, sources: [{ ...where, distance: 1, sound: "talker" }] };
const { microphones, ideal } = simulate(talk, presets.circle8, options);
const encoded = encodeAll(microphones, options);
const scaled = (channels, factor) => channels.map((samples) => samples.map((sample) => factor * sample));

test("a talker in a room is nearer to the ideal than by least squares, in place and at its level", () => {
  const linear = encodeAll(microphones, { ...options, method: "asm", model: undefined });
  expect(metrics.siSnr(ideal, encoded)).toBeGreaterThan(metrics.siSnr(ideal, linear) + 2.5);
  expect(degreesBetween(loudestBeam(encoded).direction, loudestBeam(ideal).direction)).toBeLessThan(8);
  expect(Math.abs(levelDb(ofOrder(encoded, 0), ofOrder(ideal, 0)))).toBeLessThan(0.5);
});

test("above spatial aliasing, the fill brings each channel of a diffuse field to its power", () => {
  const { tables, tiling } = designEncoder(options).neural;
  const workspace = new Workspace();
  const [linear, fill] = [tables.diffuse, tables.fill].map((table) => {
    const powers = workspace.reals(table.bins, table.rows);
    rowEnergies(powers, workspace.load(table));
    return powers.valuesOf(Math.round(6000 / tiling.binHz));
  });
  for (const [channel, order] of [0, 1, 1, 1, 2, 2, 2, 2, 2].entries()) {
    expect((2 * order + 1) * linear[channel]).toBeLessThan(0.7);
    expect((2 * order + 1) * (linear[channel] + fill[channel])).toBeCloseTo(1, 1);
  }
});

test("the lower half-space negates the channels with n + m odd, and no other", () => {
  const signs = [1, 1, -1, 1, 1, -1, 1, -1, 1];
  const flipped = encodeAll(microphones, { ...options, halfSpace: "lower" });
  expect(
    errorDb(
      flipped,
      encoded.flatMap((samples, channel) => scaled([samples], signs[channel])),
    ),
  ).toBeLessThan(-55);
});

test("a mounting turns the scene", () => {
  const { direction } = loudestBeam(encodeAll(microphones, { ...options, mount: "end-fire" }));
  const [x, y, z] = loudestBeam(encoded).direction;
  expect(degreesBetween(direction, [z, y, -x])).toBeLessThan(4);
});

test("the output scales with the input, silence gives silence, and a lower order is the same but shorter", () => {
  for (const factor of [1e-4, 1e3]) {
    expect(errorDb(encodeAll(scaled(microphones, factor), options), scaled(encoded, factor))).toBeLessThan(-60);
  }
  expect(energyOf(encodeAll(scaled(microphones, 0), options))).toBe(0);
  expect(errorDb(encodeAll(microphones, { ...options, order: 1 }), encoded.slice(0, 4))).toBeLessThan(-40);
});

test("a stream gives the same, as late as the design says", () => {
  const design = designEncoder(options);
  const blocks = [];
  from(Array.from({ length: 60 }, (_, block) => during(microphones, 128 * block, 128 * (block + 1))))
    .pipe(encode(design))
    .subscribe((block) => blocks.push(block));
  expect(design.latency).toBe(1023);
  expect(errorDb(during(join(blocks), 1023, 7000), during(encoded, 0, 7000 - 1023))).toBeLessThan(-100);
});

test.each([8000, 44100, 96000])("at %i Hz a source is in place, and the top of its band is kept", (sampleRate) => {
  const scene = { seconds: 0.3, sources: [{ ...where, sound: "noise" }] };
  const take = simulate(scene, presets.circle8, { sampleRate, order: 2 });
  const ambix = encodeAll(take.microphones, { ...options, sampleRate });
  const { direction } = loudestBeam(bandOf(ambix, 0, Math.min(0.5, 7000 / sampleRate)));
  expect(degreesBetween(direction, directionOf(where))).toBeLessThan(8);
  expect(Math.abs(levelDb(...[ambix, take.ideal].map(([omni]) => bandOf([omni], 0.25, 0.4))))).toBeLessThan(3);
});

test("unrelated noise in the microphones comes out less than 12 dB louder in each octave", () => {
  const random = createRandom(1);
  const hiss = microphones.map((samples) => samples.map(() => 0.01 * random.normal()));
  const ambix = encodeAll(hiss, options);
  for (let top = 0.5; top > 0.005; top /= 2) {
    expect(levelDb(bandOf(ofOrder(ambix, 2), top / 2, top), bandOf([hiss[0]], top / 2, top))).toBeLessThan(12);
  }
});

describe("the way to train a model is named", () => {
  const file = parseSafetensors(model);
  const changed = (metadata, tensors = {}) =>
    formatSafetensors({ metadata: { ...file.metadata, ...metadata }, tensors: { ...file.tensors, ...tensors } });
  const wider = presets.circle8.microphones.map(({ position }) => ({ position: position.map((part) => 1.3 * part) }));
  const nothing = { ...file.tensors.prior, values: file.tensors.prior.values.map(() => Number.NaN) };
  test.each([
    ["no model", { model: undefined }, /needs a model/],
    ["another array", { array: presets.tetra4 }, /circle8.*4 working microphones/],
    ["another size", { array: { microphones: wider } }, /circle8.*hears differently/],
    ["too high an order", { order: 3 }, /up to order 2/],
    ["a file that is cut short", { model: model.subarray(0, model.length - 10) }, /cut short/],
    ["some other file", { model: new TextEncoder().encode("RIFF and so on") }, /no safetensors/],
    ["another network", { model: changed({ format: "pt" }) }, /not one of parambi's/],
    ["a later version", { model: changed({ version: "2" }) }, /version 2/],
    ["damaged weights", { model: changed({}, { prior: nothing }) }, /"prior" is missing or damaged/],
  ])("for %s", (_, change, message) => {
    const design = () => designEncoder({ ...options, ...change });
    expect(design).toThrow(message);
    expect(design).toThrow(/training\/train\.py/);
  });
});
