import { describe, expect, test } from "vitest";
import { decoderFiltersOf } from "../../src/binaural/decoder.js";
import { kemar } from "../../src/binaural/kemar.js";
import { harmonicsOf, n3dToSn3d } from "../../src/math/harmonics.js";

const hrtf = kemar();
const directions = hrtf.directions.map((direction, index) => ({ direction, index })).filter((_, at) => at % 7 === 0);

function magnitudeOf(samples, cycles) {
  const sum = (wave) => samples.reduce((total, sample, n) => total + sample * wave(2 * Math.PI * cycles * n), 0);
  return Math.hypot(sum(Math.cos), sum(Math.sin));
}

const measured = (index, ear, hertz) =>
  magnitudeOf(hrtf.responses.subarray((2 * index + ear) * hrtf.taps).subarray(0, hrtf.taps), hertz / hrtf.sampleRate);

function decoded({ inputs, taps, coefficients }, direction, ear) {
  const [harmonics] = harmonicsOf(Math.sqrt(inputs) - 1, [direction]);
  return Array.from({ length: taps }, (_, tap) =>
    harmonics.reduce(
      (sum, value, at) => sum + value * n3dToSn3d(at) * coefficients[(ear * inputs + at) * taps + tap],
      0,
    ),
  );
}

const energyOf = (values) => values.reduce((sum, value) => sum + value * value, 0);
const decibels = (ratio) => 10 * Math.log10(ratio);

test.each([40, 200, 1000, 3000, 8000, 15_000])("KEMAR is flat in a diffuse field at %i Hz", (hertz) => {
  const power = energyOf(hrtf.directions.map((_, index) => measured(index, 0, hertz))) / hrtf.directions.length;
  expect(Math.abs(decibels(power))).toBeLessThan(1);
});

describe.each([
  [1, 48_000, -6],
  [3, 8000, -15],
  [3, 192_000, -9],
  [7, 44_100, -12],
])("order %i at %i Hz", (order, sampleRate, limitDb) => {
  const filters = decoderFiltersOf(hrtf, order, sampleRate);

  test(`has the magnitude of the HRTF, with an error below ${limitDb} dB`, () => {
    const responses = directions.map(({ direction }) => decoded(filters, direction, 1));
    for (const hertz of [100, 500, 1500, 3000, 6000, 12_000].filter((each) => each < sampleRate / 2)) {
      const wanted = directions.map(({ index }) => measured(index, 1, hertz));
      const errors = responses.map((response, at) => magnitudeOf(response, hertz / sampleRate) - wanted[at]);
      expect(decibels(energyOf(errors) / energyOf(wanted)), `${hertz} Hz`).toBeLessThan(limitDb);
    }
  });

  test("gives both ears the same from the front", () => {
    const [left, right] = [0, 1].map((ear) => decoded(filters, [1, 0, 0], ear));
    expect(decibels(energyOf(left.map((sample, n) => sample - right[n])) / energyOf(left))).toBeLessThan(-30);
  });
});
