import { map } from "rxjs";
import { expect, test } from "vitest";
import { degreesBetween, directionOf } from "../../../src/math/direction.js";
import { createRandom } from "../../../src/math/random.js";
import { candidatesAt, PLACES, readSteady, record, SAMPLE_RATE } from "../frames.js";

const SECONDS = 1.6;
const noise = { ...PLACES[0], sound: "noise" };

/** The renewals from one second on. */
const renewalsOf = (sources, options) =>
  readSteady(
    "formBeams",
    record({ seconds: SECONDS, sources }).microphones,
    (frame) => {
      const time = (frame.index * frame.hop) / SAMPLE_RATE;
      return frame.renewed && time > 1 ? { time, searched: frame.searched, candidates: candidatesAt(frame, 2000) } : [];
    },
    options,
  );
const searchedShareOf = (renewals) => renewals.filter(({ searched }) => searched).length / renewals.length;

test("the search rests while a source holds still, and not while it moves", () => {
  expect(searchedShareOf(renewalsOf([noise]))).toBeLessThan(0.4);
  const path = [{ ...PLACES[0], azimuth: PLACES[0].azimuth + 40 * SECONDS, seconds: SECONDS }];
  expect(searchedShareOf(renewalsOf([{ ...noise, path }]))).toBe(1);
});

test.each([1.2, 1.24, 1.28])("a source that starts at %f s, during the rests, is a candidate by then", (start) => {
  const random = createRandom(1);
  const sound = Float32Array.from({ length: SECONDS * SAMPLE_RATE }, (_, n) =>
    n < start * SAMPLE_RATE ? 0 : 0.1 * random.normal(),
  );
  const renewals = renewalsOf([
    { ...noise, levelDb: -40 },
    { ...PLACES[2], sound },
  ]);
  expect(searchedShareOf(renewals.filter(({ time }) => time < start))).toBeLessThan(1);
  const { candidates } = renewals.findLast(({ time }) => time <= start + 0.01);
  expect(Math.min(...candidates.map((each) => degreesBetween(each, directionOf(PLACES[2]))))).toBeLessThan(3);
});

test("the notes of a known source end no rest", () => {
  const random = createRandom(1);
  const sound = Float32Array.from(
    { length: SECONDS * SAMPLE_RATE },
    (_, n) => 0.1 * Math.exp(-((n % 1500) / 400)) * random.normal(),
  );
  expect(searchedShareOf(renewalsOf([{ ...PLACES[0], sound }]))).toBeLessThan(0.4);
});

test("a source that swells with no onset is a candidate once it is a tenth of the sound", () => {
  const random = createRandom(2);
  // 100 dB a second, and 10 dB under the other source at 1.3 s.
  const gainAt = (time) => 0.03 * 10 ** (5 * Math.min(0, time - 1.3) - 0.5);
  const sound = Float32Array.from(
    { length: SECONDS * SAMPLE_RATE },
    (_, n) => gainAt(n / SAMPLE_RATE) * random.normal(),
  );
  const steady = Float32Array.from(sound, () => 0.03 * random.normal());
  const renewals = renewalsOf([
    { ...PLACES[0], sound: steady },
    { ...PLACES[2], sound },
  ]);
  const { candidates } = renewals.findLast(({ time }) => time <= 1.3);
  expect(Math.min(...candidates.map((each) => degreesBetween(each, directionOf(PLACES[2]))))).toBeLessThan(3);
});

test("with a covariance of the user's own, which cannot show what is coming, there are no rests", () => {
  const whiten = map((frame) => ({ ...frame, covarianceAt: (bin) => frame.covarianceAt(bin) }));
  expect(searchedShareOf(renewalsOf([noise], { before: { whiten } }))).toBe(1);
});
