import { expect, test } from "vitest";
import { metrics } from "../../../scenes/index.js";
import { planeWave, scaled } from "./fields.js";

const responseOf = (taps, azimuth = 30) =>
  planeWave(
    Float32Array.from({ length: 256 }, (_, index) => taps[index] ?? 0),
    azimuth,
  );
const impulse = responseOf({ 100: 1 });

test("an echo of gain g ripples the spectrum by the series of ln(1 + g z)", () => {
  let squares = 0;
  for (let n = 1; n < 20; n++) squares += (0.5 ** n / n) ** 2 / 2;
  const distance = metrics.impulseSpectralDistance(impulse, responseOf({ 100: 1, 107: 0.5 }));
  expect(distance).toBeCloseTo((20 / Math.LN10) * Math.sqrt(squares), 1);
});

test("only an echo before the peak lowers the power ratio", () => {
  expect(metrics.directionalPowerRatio(responseOf({ 90: 0.1, 100: 1 }))).toBeCloseTo(20, 3);
  expect(metrics.directionalPowerRatio(responseOf({ 100: 1, 110: 0.1 }))).toBe(100);
  expect(metrics.directionalPowerRatio(scaled(impulse, 0))).toBe(-100);
});

test("two directions 20 dB apart deviate by 10 dB", () => {
  expect(metrics.directionalGainConsistency([impulse, responseOf({ 50: 10 }, -100)])).toBeCloseTo(10, 3);
  expect(() => metrics.directionalGainConsistency([impulse])).toThrow("two or more");
});
