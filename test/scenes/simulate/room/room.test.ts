import { expect, test } from "vitest";
import { simulate } from "../../../../scenes/simulate/simulate.js";
import { createRealFft } from "../../../../src/signal/transforms/fft.js";

const pair = {
  microphones: [{ position: [0, 0, 0], pattern: "cardioid", aim: [0, 1, 0] }, { position: [0.02, 0, 0] }],
};
const energyOf = (samples) => samples.reduce((sum, value) => sum + value * value, 0);
const ONSET = 600;

function impulseResponse(room, distance, sampleRate, order = 0, angles = { azimuth: 0, elevation: 0 }) {
  const source = { sound: new Float32Array(ONSET + 1).fill(1, ONSET), ...angles, distance };
  const seconds = 0.2 + Math.max(...[room.rt60].flat());
  return simulate({ seconds, sources: [source], room }, pair, { sampleRate, order });
}

/** T30 behind a zero-phase octave filter, which shares nothing with the simulator's own measurement. */
function measuredRt60(response, centre, sampleRate) {
  const size = 2 ** Math.ceil(Math.log2(response.length));
  const fft = createRealFft(size);
  const spectrum = fft.forward(response).map((value, at) => {
    const ratio = ((at >> 1) * sampleRate) / size / centre;
    return value / Math.hypot(1, (Math.SQRT2 * (ratio - 1 / ratio)) ** 3);
  });
  let energy = 0;
  const curve = Array.from(fft.inverse(spectrum).subarray(0, response.length))
    .reverse()
    .map((value) => (energy += value * value))
    .reverse();
  const points = curve.map((left) => 10 * Math.log10(left / energy)).filter((db) => db < -5 && db > -35);
  const middle = (points.length - 1) / 2;
  const moment = points.reduce((sum, db, index) => sum + db * (index - middle), 0);
  return (-60 * energyOf(points.map((_, index) => index - middle))) / moment / sampleRate;
}

test.each([
  { name: "booth", size: [2.5, 2, 2.2], rt60: 0.15, distance: 0.7 },
  { name: "office", size: [5, 4, 2.8], rt60: 0.3, distance: 1.5 },
  { name: "corridor", size: [30, 2.2, 2.6], rt60: 0.8, distance: 6 },
  { name: "flat hall", size: [25, 18, 2.8], rt60: 0.5, distance: 4 },
  { name: "church", size: [24, 12, 10], rt60: 1.5, distance: 8 },
  { name: "lounge", size: [7, 5, 3], rt60: [0.9, 0.7, 0.5, 0.55, 0.45, 0.35, 0.25], distance: 2 },
])("the $name has the RT60 asked for, within 15 % in every octave", ({ size, rt60, distance }) => {
  const room = { size, arrayPosition: [0.4 * size[0], 0.45 * size[1], 1.3], rt60 };
  const { ideal, microphones } = impulseResponse(room, distance, 24_000);
  for (const [octave, centre] of [125, 250, 500, 1000, 2000, 4000, 8000].entries()) {
    for (const response of [ideal[0], microphones[1]]) {
      const ratio = measuredRt60(response, centre, 24_000) / (rt60[octave] ?? rt60);
      expect(Math.abs(ratio - 1), `${centre} Hz`).toBeLessThan(0.15);
    }
  }
});

// Off the middle, where images would arrive in pairs and add in phase.
const hall = { size: [12, 10, 8], arrayPosition: [4.6, 4.3, 2], rt60: 0.8 };

test("the first reflection comes from the floor, when and whence the geometry says", () => {
  // A source 3 m away and 2 m up has its image 5 m away, which at this rate is 200 samples later.
  const [w, , z, x] = impulseResponse(hall, 3, 34_300, 1).ideal.map((channel) => channel.subarray(ONSET));
  expect(w[0]).toBeCloseTo(1, 2);
  expect(energyOf(w.subarray(1, 190))).toBeLessThan(1e-3);
  expect(w[200]).toBeGreaterThan(0.45);
  expect(w[200]).toBeLessThan(3 / 5);
  expect([x[200] / w[200], z[200] / w[200]]).toEqual([expect.closeTo(3 / 5, 2), expect.closeTo(-4 / 5, 2)]);
});

test("at the critical distance, the energy still to come is the direct sound's, less the decay since emission", () => {
  const distance = 0.057 * Math.sqrt((12 * 10 * 8) / hall.rt60);
  const [w] = impulseResponse(hall, distance, 16_000, 0, { azimuth: 35, elevation: 20 }).ideal;
  for (const seconds of [0.03, 0.08, 0.2]) {
    const expectedDb = (-60 * (seconds + distance / 343)) / hall.rt60;
    expect(Math.abs(10 * Math.log10(energyOf(w.subarray(ONSET + 16_000 * seconds))) - expectedDb)).toBeLessThan(1.5);
  }
});

test("microphones and ideal hear the same reflections: a cardioid at the origin is (W + Y) / 2", () => {
  const { microphones, ideal } = impulseResponse(hall, 3, 16_000, 1);
  const error = microphones[0].map((value, n) => value - (ideal[0][n] + ideal[1][n]) / 2);
  expect(energyOf(error) / energyOf(microphones[0])).toBeLessThan(1e-7);
  expect(impulseResponse(hall, 3, 16_000, 0).microphones).toEqual(microphones);
});
