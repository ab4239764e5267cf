import { expect, test } from "vitest";
import { metrics } from "../../../scenes/index.js";
import { InputError } from "../../../src/input-error.js";
import { joined, mixed, noise, planeWave, RATE, scaled, tone } from "./fields.js";

const wave = planeWave(noise(1), 40, 20);
const other = planeWave(noise(2), 40, 20);
const silence = scaled(wave, 0);

test("noise 20 dB down gives an SI-SDR and an SI-SNR of 20 dB at any level", () => {
  const encoded = scaled(mixed(wave, scaled(other, 0.1)), 3);
  expect(metrics.siSdr(wave, encoded)).toBeCloseTo(20, 0);
  expect(metrics.siSnr(wave, encoded)).toBeCloseTo(20, 0);
});

test("SI-SDR minds a channel's gain, and SI-SNR minds neither that nor an empty channel", () => {
  const front = planeWave(noise(1), 0, 0, 1);
  const omni = front.with(3, scaled(front, 1e-3)[3]);
  expect(metrics.siSdr(front, omni)).toBeCloseTo(0, 1);
  expect(metrics.siSnr(front, omni)).toBe(100);
});

test("envelopes follow amplitude and not phase", () => {
  const [sine, cosine] = [0, Math.PI / 2].map((phase) => planeWave(tone(1010, RATE, phase), 40));
  expect(metrics.envelopeDistance(sine, cosine, RATE)).toBeLessThan(0.01);
  expect(metrics.envelopeDistance(sine, scaled(cosine, 0.75), RATE)).toBeCloseTo(0.25, 2);
  expect(metrics.envelopeDistance(wave, silence, RATE)).toBe(1);
});

test("twice the amplitude is 6 dB of spectral distance, however long the pauses", () => {
  const paused = joined(wave, silence);
  expect(metrics.logSpectralDistance(paused, scaled(paused, 2), RATE)).toBeCloseTo(6.02, 1);
});

test("unrelated white noises are as far apart as two exponential variables", () => {
  expect(metrics.logSpectralDistance(wave, other, RATE)).toBeCloseTo((10 / Math.LN10) * (Math.PI / Math.sqrt(3)), 0);
});

test("coherence is the wanted share of the power, whatever the phase", () => {
  expect(metrics.coherence(wave, mixed(wave, other), RATE)).toBeCloseTo(0.5, 1);
  const late = wave.map((channel) => channel.map((_, at) => channel[at - 2] ?? 0));
  expect(metrics.coherence(wave, late, RATE)).toBeGreaterThan(0.99);
});

test.each(["ambisonicError", "binauralError", "pressureError"])("%s of a gain of 0.9 is −20 dB", (name) => {
  const { db, bands } = metrics[name](wave, scaled(wave, 0.9), RATE);
  expect(bands.length).toBeGreaterThan(25);
  for (const error of [db, ...bands.map((band) => band.db)]) expect(error).toBeCloseTo(-20, 1);
});

test("W alone lacks 8 of the 9 N3D parts of a wave", () => {
  expect(metrics.ambisonicError(wave, silence.with(0, wave[0]), RATE).db).toBeCloseTo(10 * Math.log10(8 / 9), 2);
});

test("a source moved to either side is equally and badly wrong at the ears", () => {
  const [left, right] = [90, -90].map((azimuth) => planeWave(noise(1), azimuth));
  const front = planeWave(noise(1), 0);
  const [fromLeft, fromRight] = [left, right].map((side) => metrics.binauralError(front, side, RATE).db);
  expect(fromLeft).toBeCloseTo(fromRight, 1);
  expect(fromLeft).toBeGreaterThan(-3);
});

test("the pressure error of a wave from the wrong side is that of the two waves, point by point", () => {
  const [front, back] = [0, 180].map((azimuth) => planeWave(tone(500), azimuth, 0, 6));
  const size = (2 * Math.PI * 500 * 0.1) / 343;
  // |exp(jkx) − exp(−jkx)|² over slices of the ball.
  let error = 0;
  for (let x = -0.9995; x < 1; x += 0.001) error += 0.001 * 0.75 * (1 - x * x) * 4 * Math.sin(size * x) ** 2;
  expect(metrics.pressureError(front, back, RATE, { radius: 0.1 }).db).toBeCloseTo(10 * Math.log10(error), 1);
});

const PAIRED = [
  ...["cueErrors", "siSdr", "siSnr", "envelopeDistance", "logSpectralDistance", "impulseSpectralDistance"],
  ...["coherence", "powerMapError", "powerMapDivergence", "ambisonicError", "binauralError", "pressureError"],
];

test.each(PAIRED)("%s scores a silent or tiny encoding, and refuses what it cannot compare", (name) => {
  const cut = (block, length) => block.map((channel) => channel.subarray(0, length));
  const ideal = cut(wave, 2000);
  const measure = (a, b) => () => metrics[name](a, b, RATE);
  for (const length of [1, 2000]) {
    expect(JSON.stringify(measure(cut(wave, length), cut(silence, length))())).not.toContain("null");
  }
  expect(measure(cut(silence, 2000), ideal)).toThrow("The ideal is silent");
  expect(measure(ideal, wave)).toThrow("2000 samples, but the encoding has 16000");
  expect(measure(ideal, ideal.slice(0, 7))).toThrow("has 7 channels");
  expect(measure(ideal, scaled(ideal, Number.NaN))).toThrow("holds NaN");
  expect(measure(ideal, undefined)).toThrow(InputError);
});

test("unequal orders and a missing sample rate are named", () => {
  expect(() => metrics.siSdr(wave, wave.slice(0, 4))).toThrow("Compare the first 4 of each");
  expect(() => metrics.cueErrors(wave, wave)).toThrow("The sample rate is undefined");
});
