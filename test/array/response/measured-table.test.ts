// Arrays with a known response are "measured" here, and their tables compared with it off the grid.

import { expect, test } from "vitest";
import { thinned } from "../../../src/array/measured/thinning.js";
import { presets } from "../../../src/array/presets/presets.js";
import { responseOf } from "../../../src/array/response/response.js";
import { tabulateResponse } from "../../../src/array/response/response-table.js";
import { createSteering } from "../../../src/array/response/steering.js";
import { Workspace } from "../../../src/kernels/workspace.js";
import { directionOf } from "../../../src/math/direction.js";
import { fibonacciGrid } from "../../../src/math/grid.js";
import { createRealFft } from "../../../src/signal/transforms/fft.js";
import { range } from "../../kernels/twins.js";
import { squareOf } from "./square.js";

const TAPS = 128;
const BIN_HZ = 330;
const BINS = 25;
const square = squareOf(0.03);

const rings = (elevations, step) =>
  elevations.flatMap((elevation) =>
    range(360 / step).map((index) => directionOf({ azimuth: index * step, elevation })),
  );

/** With a delay of 50.3 samples, a gain of 0.02, and an anti-aliasing filter over the top third of the band. */
function measure(array, directions, sampleRate = 32_000) {
  const fft = createRealFft(TAPS);
  const exact = responseOf(
    array,
    range(TAPS / 2 + 1).map((bin) => (bin * sampleRate) / TAPS),
  );
  const recorded = (spectrum) =>
    spectrum.map((_, at) => {
      const bin = at >> 1;
      const gain = 0.02 * Math.sin((Math.PI / 2) * Math.min(1, 3 - (6 * bin) / TAPS)) ** 2;
      const phase = (-2 * Math.PI * bin * 50.3) / TAPS - (at % 2) * (Math.PI / 2);
      return gain * (spectrum[2 * bin] * Math.cos(phase) - spectrum[2 * bin + 1] * Math.sin(phase));
    });
  const responses = Float32Array.from(
    directions.flatMap((u) => exact(u).flatMap((each) => [...fft.inverse(recorded(each))])),
  );
  return { sampleRate, microphoneCount: array.microphones.length, taps: TAPS, directions, responses };
}

/** Up to 8 kHz. `shape` allows each bin one complex factor, which changes no direction; `whole` allows none. */
function errorsDb(array, measured) {
  const workspace = new Workspace();
  const steering = createSteering(tabulateResponse(measured, BIN_HZ, BINS), workspace);
  const exact = responseOf(
    array,
    range(BINS).map((bin) => bin * BIN_HZ),
  );
  const out = workspace.matrices(BINS, steering.microphoneCount);
  const sums = range(BINS).map(() => ({ got: 0, wanted: 0, re: 0, im: 0 }));
  for (const direction of fibonacciGrid(97)) {
    steering.write(out, 0, direction);
    for (const [microphone, spectrum] of exact(direction).entries()) {
      for (const [bin, sum] of sums.entries()) {
        const [re, im] = [out.real.get(bin, microphone), out.imaginary.get(bin, microphone)];
        sum.got += re * re + im * im;
        sum.wanted += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
        sum.re += re * spectrum[2 * bin] + im * spectrum[2 * bin + 1];
        sum.im += im * spectrum[2 * bin] - re * spectrum[2 * bin + 1];
      }
    }
  }
  const worst = (errorOf) => 10 * Math.log10(Math.max(...sums.map(errorOf)));
  return {
    shape: worst(({ got, wanted, re, im }) => 1 - (re * re + im * im) / (got * wanted)),
    whole: worst(({ got, wanted, re }) => (got + wanted - 2 * re) / wanted),
  };
}

test.each([
  ["a sphere on an even grid", presets.headset7, fibonacciGrid(800), -30, -15],
  [
    "a sphere on rings with repeated poles",
    presets.headset7,
    rings(
      range(13).map((n) => 15 * n - 90),
      15,
    ),
    -22,
    -15,
  ],
  ["cardioids on a coarse grid", presets.tetra4, fibonacciGrid(100), -25, -22],
  ["a flat array with no bottom", square, rings([0, 30, 60, 90], 30), -35, -30],
  ["a flat array on one ring", square, rings([0], 10), -35, -30],
])("%s is steered to every direction, without the measurement's delay and gain", (_name, array, grid, shape, whole) => {
  const errors = errorsDb(array, measure(array, grid));
  expect(errors.shape).toBeLessThan(shape);
  expect(errors.whole).toBeLessThan(whole);
});

test("stated delays count as the same delays in the taps do", () => {
  const grid = fibonacciGrid(40);
  const plain = measure(square, grid);
  const shifts = range(4 * grid.length).map((row) => (7 * row) % 11);
  const responses = plain.responses.map((_, at) => {
    const tap = (at % TAPS) + shifts[Math.floor(at / TAPS)];
    return tap < TAPS ? plain.responses[at - (at % TAPS) + tap] : 0;
  });
  const delays = Float32Array.from(shifts, (shift) => shift / plain.sampleRate);
  expect(errorsDb(square, { ...plain, responses, delays }).whole).toBeLessThan(-30);
});

test("a dense set has the same table when it is thinned", () => {
  const directions = [...rings([-60, -30, 30, 60], 30), ...rings([0], 2)];
  const delays = Float32Array.from({ length: 4 * directions.length }, (_, at) => 1e-5 * (at % 7));
  const dense = { ...measure(square, directions), delays };
  const thin = thinned(dense);
  expect(thin.directions).toHaveLength(48 + 90);
  const [whole, lean] = [dense, thin].map((set) => tabulateResponse(set, BIN_HZ, BINS));
  expect(lean.leads).toEqual(whole.leads);
  expect(Buffer.from(lean.spectra.buffer).equals(Buffer.from(whole.spectra.buffer))).toBe(true);
});
