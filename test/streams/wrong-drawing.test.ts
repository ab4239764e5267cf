// Devices that are not their drawing, with nothing learnt about them.
import { describe, expect, test } from "vitest";
import { simulate } from "../../scenes/simulate/simulate.js";
import { degreesBetween, directionOf } from "../../src/math/direction.js";
import { encodeAll, presets } from "../../streams/index.js";
import { bandOf, errorDb, levelDb, loudestBeam } from "./listening.js";

const sampleRate = 16000;
const order = 3;
const where = { azimuth: 70, elevation: 15 };
const talk = { seconds: 1.5, sensorNoiseDb: -90, sources: [{ ...where, sound: "talker" }] };
const { circle8, headset7 } = presets;

const record = (array, scene = {}) => simulate({ ...talk, ...scene }, array, { sampleRate, order });

/** As from a housing: each channel has an echo of its own, 0.2 to 0.6 ms late and 10 dB down. */
const withEchoes = ({ microphones, ideal }) => ({
  ideal,
  microphones: microphones.map((samples, channel) => {
    const delay = 3 + ((3 * channel) % 8);
    return samples.map((sample, n) => sample + 0.32 * (-1) ** channel * (samples[n - delay] ?? 0));
  }),
});

describe.each([
  ["a circle around a ball", circle8, () => record({ ...circle8, sphereRadius: 0.045 })],
  ["a circle with an echo in each channel", circle8, () => withEchoes(record(circle8))],
  ["a headset with misplaced capsules", headset7, () => record(headset7, { capsuleErrors: { position: 0.008 } })],
])("a dry talker on %s", (_name, array, recordDevice) => {
  const { microphones, ideal } = recordDevice();
  const [ours, linear] = [{ learn: false }, { method: "asm" }].map((options) =>
    encodeAll(microphones, { array, sampleRate, order, ...options }),
  );

  test("keeps its level and its focus", () => {
    expect(Math.abs(levelDb(ours, ideal))).toBeLessThan(2);
    expect(loudestBeam(ours).focus).toBeGreaterThan(0.8);
    expect(degreesBetween(loudestBeam(ours).direction, directionOf(where))).toBeLessThan(15);
  });

  test("comes out no worse than with asm", () => {
    expect(errorDb(ours, ideal)).toBeLessThan(errorDb(linear, ideal));
    expect(loudestBeam(ours).focus).toBeGreaterThan(loudestBeam(linear).focus);
  });
});

describe("the treble of a talker in front of a line", () => {
  const line = { halfSpace: "front", microphones: [-0.03, -0.01, 0.01, 0.03].map((y) => ({ position: [0, y, 0] })) };
  const scene = { sources: [{ azimuth: 20, elevation: 0, sound: "talker" }] };
  const trebleDb = (channels, ideal) => levelDb(...[channels, ideal].map((all) => bandOf([all[0]], 3 / 16, 6 / 16)));
  const encode = (microphones) => encodeAll(microphones, { array: line, sampleRate, order });

  test("loses most of the rise that a body behind the line gives it", () => {
    const { microphones, ideal } = record({ ...line, sphereRadius: 0.025, sphereCentre: [-0.025, 0, 0] }, scene);
    expect(trebleDb([microphones[1]], ideal)).toBeGreaterThan(3);
    expect(Math.abs(trebleDb(encode(microphones), ideal))).toBeLessThan(1.5);
  });

  test("keeps its level where the line is in free air", () => {
    const { microphones, ideal } = record(line, scene);
    expect(Math.abs(trebleDb(encode(microphones), ideal))).toBeLessThan(0.3);
  });
});
