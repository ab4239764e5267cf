import { expect, test } from "vitest";
import { metrics } from "../../../scenes/index.js";
import { directionOf } from "../../../src/math/direction.js";
import { planeWave, scaled, tone } from "./fields.js";

const at = (azimuth, elevation = 0) => ({ azimuth, elevation });
const front = planeWave(tone(1000), 0, 0, 1);
const omni = scaled(front, 0).with(0, front[0]);

test("a first-order map is a squared hypercardioid, and every order has the source's power at its peak", () => {
  const map = metrics.powerMap(front, [at(0), at(90), at(180)].map(directionOf));
  for (const [index, gain] of [1, 1 / 4, -1 / 2].entries()) expect(map[index]).toBeCloseTo(0.5 * gain ** 2, 4);
  expect(metrics.powerMap(planeWave(tone(1000), 70, -30, 5), [directionOf(at(70, -30))])[0]).toBeCloseTo(0.5, 4);
});

test("a flat map is as far from a hypercardioid as their integrals say, at any level", () => {
  let [squares, divergence] = [0, 0];
  for (let cosine = -0.9995; cosine < 1; cosine += 0.001) {
    const gain = (1 + 3 * cosine) / 4;
    squares += 0.0005 * (1 - Math.abs(gain)) ** 2;
    divergence += 0.0005 * 4 * gain ** 2 * Math.log(4 * gain ** 2);
  }
  expect(metrics.powerMapError(front, scaled(omni, 5))).toBeCloseTo(Math.sqrt(squares), 2);
  expect(metrics.powerMapDivergence(front, scaled(omni, 5))).toBeCloseTo(divergence, 2);
});

test("the peak's error is taken the short way round", () => {
  const { azimuth, elevation } = metrics.peakError(planeWave(tone(1000), 170, 20), at(200, -5));
  expect(Math.abs(azimuth - 30)).toBeLessThan(1);
  expect(Math.abs(elevation - 25)).toBeLessThan(1);
  expect(() => metrics.peakError(omni, at(0))).toThrow("no peak");
});

test("a found source answers for only one true source", () => {
  const records = [
    { time: 0, sources: [at(93), at(4)] },
    { time: 1, sources: [at(40)] },
  ];
  const { count, direction } = metrics.trackErrors(records, [at(0), at(90)]);
  expect(count).toBeCloseTo(Math.sqrt(1 / 2));
  expect(direction).toBeCloseTo(Math.sqrt((3 ** 2 + 4 ** 2 + 40 ** 2) / 3));
  expect(metrics.trackErrors(records.slice(1), (seconds) => [at(30 * seconds)]).direction).toBeCloseTo(10);
  expect(metrics.trackErrors(records.slice(1), [])).toEqual({ count: 1 });
  expect(() => metrics.trackErrors([], [])).toThrow("onTracks");
  expect(() => metrics.trackErrors(records, [[1, 0, 0]])).toThrow("Give degrees");
});
