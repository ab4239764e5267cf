import { of } from "rxjs";
import { describe, expect, test } from "vitest";
import { createDesignCache } from "../../cli/commands/batch/design-cache.js";
import { simulate } from "../../scenes/simulate/simulate.js";
import { diagnose } from "../../src/check/diagnosis.js";
import { learnDevice } from "../../src/check/learning/learn.js";
import { abridged, sampleOf, storedOf } from "../../src/check/learning/sample.js";
import { degreesBetween, directionOf, minus, norm, plus } from "../../src/math/direction.js";
import { createRandom } from "../../src/math/random.js";
import { designWith } from "../../streams/design/learning.js";
import { calibrate, designEncoder, encodeAll, presets, transform } from "../../streams/index.js";
import { errorDb, loudestBeam } from "../streams/listening.js";

const sampleRate = 16_000;
const { headset7, tetra4, em32 } = presets;
const talkers = [40, -100].map((azimuth) => ({ azimuth, elevation: 20, sound: "talker" }));

const record = (scene, array) => simulate({ seconds: 2, ...scene }, array, { sampleRate, order: 3 });
const sample = (microphones) => sampleOf(storedOf(microphones), sampleRate);
const learn = (microphones, array) => learnDevice(sample(microphones), array);
const louder = (microphones, channel, decibels) =>
  microphones.with(
    channel,
    microphones[channel].map((value) => value * 10 ** (decibels / 20)),
  );
const largestOf = (values = [0]) => Math.max(...values.map(Math.abs));

describe("a body", () => {
  const worn = { ...headset7, sphereRadius: 0.085 };
  const { microphones, ideal } = record({ sources: talkers }, worn);

  test.each([
    ["that the drawing leaves out", [0, 0, 0], undefined],
    ["that is not at the origin", [-0.09, 0.02, 0], undefined],
    ["that is drawn too large", [0, 0, 0], 0.1],
  ])("%s is found", (_name, shift, sphereRadius) => {
    const drawing = {
      sphereRadius,
      microphones: worn.microphones.map((each) => ({ position: plus(each.position, shift) })),
    };
    const { sphere, gainsDb } = learn(microphones, drawing);
    expect(Math.abs(sphere.radius - 0.085)).toBeLessThan(0.006);
    expect(norm(minus(sphere.centre, shift))).toBeLessThan(0.015);
    expect(largestOf(gainsDb)).toBeLessThan(0.4);
  });

  test("is reported by the diagnosis", () => {
    const { sphere } = diagnose(sample(microphones), { microphones: worn.microphones });
    expect(Math.abs(sphere.radius - 0.085)).toBeLessThan(0.006);
  });

  test("is not found in free air, nor changed where it is drawn well", () => {
    const open = { microphones: worn.microphones };
    expect(learn(record({ sources: talkers }, open).microphones, open)).toEqual({ gainsDb: expect.any(Array) });
    expect(learn(microphones, worn)).toEqual({ gainsDb: expect.any(Array) });
  });

  test("makes the encoding truer, unless the drawing is to be trusted", () => {
    const options = { array: { microphones: worn.microphones }, sampleRate, order: 3 };
    const said = [];
    const learnt = encodeAll(microphones, options, (summary) => said.push(summary));
    const trusted = encodeAll(microphones, { ...options, learn: false }, (summary) => said.push(summary));
    expect(said).toEqual([expect.stringMatching(/a sphere of radius 8\d mm/)]);
    expect(errorDb(learnt, ideal)).toBeLessThan(errorDb(trusted, ideal) - 3);
  });
});

describe("a hot preamp on a tetrahedron of cardioids", () => {
  const sides = [0, 1, 2, 3, 4, 5].map((turn) => ({ azimuth: 135 * turn, elevation: [0, 25, -20][turn % 3] }));
  const takes = sides.map((side) => record({ seconds: 0.5, sources: [{ ...side, sound: "talker" }] }, tetra4));
  const inTurn = [0, 1, 2, 3].map((channel) =>
    Float32Array.from(takes.flatMap((take) => [...take.microphones[channel]])),
  );

  test("moves no source, from the first on", () => {
    const encoded = encodeAll(louder(inTurn, 0, 4), { array: tetra4, sampleRate, order: 3 });
    for (const [turn, side] of sides.entries()) {
      const { direction } = loudestBeam(encoded.map((samples) => samples.subarray(8000 * turn, 8000 * (turn + 1))));
      expect(degreesBetween(direction, directionOf(side))).toBeLessThan(6);
    }
  });

  test.each([10, -10, 20])("is measured at %s dB", (decibels) => {
    const { gainsDb } = diagnose(sample(louder(inTurn, 0, decibels)), tetra4);
    expect(largestOf(gainsDb.with(0, gainsDb[0] - decibels))).toBeLessThan(1);
  });
});

describe("equal capsules stay equal", () => {
  const random = createRandom(3);
  const { microphones } = record({ sources: talkers }, headset7);
  const withAdded = (faultOf) =>
    microphones.map((samples, channel) => {
      const faultAt = faultOf(channel);
      return samples.map((value, n) => value + faultAt(n));
    });
  const gusts = (channel) => {
    let drift = 0;
    return (n) => {
      drift += 0.04 * (random.normal() - drift);
      return 0.05 * (1 + channel) * Math.sin(0.0005 * n + channel) ** 2 * drift;
    };
  };
  const mouth = { azimuth: 0, elevation: -40, distance: 0.18, sound: "talker" };

  test.each([
    ["wind", withAdded(gusts)],
    ["hum", withAdded((channel) => (n) => 0.005 * channel * (Math.sin(0.0393 * n) + Math.sin(0.0589 * n)))],
    ["DC", withAdded((channel) => () => 0.05 * channel)],
    ["a wearer's voice", record({ sources: [mouth] }, headset7).microphones],
    ["a wearer's voice among others", record({ sources: [mouth, talkers[1]] }, headset7).microphones],
  ])("under %s", (_name, channels) => {
    const { gainsDb, sphere } = learn(channels, headset7);
    expect(largestOf(gainsDb)).toBeLessThan(0.5);
    expect(sphere).toBeUndefined();
  });

  // Each note reaches the array from all sides, with fixed phases.
  const standing = Array.from({ length: 12 }, () => {
    const phases = [131, 196, 262, 330, 392, 523, 659].map((hertz) => [hertz / sampleRate, random.uniform()]);
    const at = (n) => phases.reduce((sum, [rate, phase]) => sum + Math.sin(2 * Math.PI * (rate * n + phase)), 0);
    const sound = Float32Array.from(
      { length: 2 * sampleRate },
      (_, n) => 0.01 * Math.min(1, Math.max(0, n / 800 - 2)) * at(n),
    );
    return { azimuth: 360 * random.uniform(), elevation: 120 * random.uniform() - 60, sound };
  });

  test("under a held chord in a hall, in a file and in a stream", () => {
    const chord = record({ sources: standing, sensorNoiseDb: -90 }, em32).microphones;
    const { gainsDb, sphere } = learn(chord, em32);
    expect(largestOf(gainsDb)).toBeLessThan(0.5);
    expect(sphere).toBeUndefined();

    const design = designEncoder({ array: em32, sampleRate, order: 0 });
    let running = [Infinity];
    of(chord)
      .pipe(transform(design), calibrate(design))
      .subscribe(({ capsuleGains }) => {
        running = Array.from(capsuleGains, (gain) => 20 * Math.log10(gain));
      });
    expect(largestOf(running)).toBeLessThan(0.5);
  });
});

test("a batch designs again for a new body, but not for new gains", () => {
  const { design } = createDesignCache();
  const options = { array: { microphones: headset7.microphones }, sampleRate, order: 0 };
  const responseWith = (gainDb, radius) => {
    const learnt = { gainsDb: Array(7).fill(gainDb), sphere: { radius, centre: [0, 0, 0] } };
    return designWith(options, learnt, (each) => design(each, [1, 2, 3, 4, 5, 6, 7])).parametric.response;
  };
  expect(responseWith(1, 0.08)).toBe(responseWith(2, 0.08));
  expect(responseWith(1, 0.09).spectra).not.toEqual(responseWith(1, 0.08).spectra);
});

test("sound that comes only at the end of a long recording is learnt from, out of a bounded sample", () => {
  const end = louder(record({ seconds: 3, sources: talkers }, headset7).microphones, 2, 3);
  const long = end.map((samples) => {
    const whole = new Float32Array(20 * sampleRate + 77);
    whole.set(samples, whole.length - samples.length);
    return whole;
  });
  const learnt = learn(long, headset7);
  expect(learnt.gainsDb[2] - learnt.gainsDb[0]).toBeCloseTo(3, 0);
  const short = abridged(long, sampleRate);
  expect(short[0].length).toBeLessThan(9 * sampleRate);
  expect(learn(short, headset7)).toEqual(learnt);
});

test("a capsule that a housing makes louder only above spatial aliasing keeps its gain for the bass", () => {
  const { microphones } = record({ sources: talkers }, headset7);
  // Without a phase of its own: 0 dB in the bass, 0.5 dB at 1 kHz, 1.8 dB at 2 kHz and 3 dB at 2.8 kHz.
  const bright = microphones[2].map((now, n, all) => now + 0.39 * (2 * now - (all[n - 1] ?? 0) - (all[n + 1] ?? 0)));
  expect(largestOf(learn(microphones.with(2, bright), headset7).gainsDb)).toBeLessThan(0.15);
});
