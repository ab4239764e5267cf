import { map } from "rxjs";
import { expect, test } from "vitest";
import { presets } from "../../../streams/index.js";
import { bandOf, errorDb, levelDb } from "../../streams/listening.js";
import { decibels, mean, powerAt, sum } from "../arithmetic.js";
import { binsOf, encoded, noisesAt, PLACES, readSteady, record, SAMPLE_RATE, toneOf } from "../frames.js";

/** The mean square of one order of the ambience from `low` hertz up to `high`. */
function ambientPowerOf(microphones, order, [low, high], options = {}) {
  const channels = Array.from({ length: 2 * order + 1 }, (_, index) => order ** 2 + index);
  const read = (frame) =>
    sum(
      binsOf(frame, low, high)
        .map((bin) => frame.ambienceAt(bin))
        .flatMap((tile) => channels.map((channel) => powerAt(tile, channel))),
    );
  return mean(readSteady("splitAmbience", microphones, read, { order: Math.max(1, order), ...options }));
}

/** Puts everything into the ambience. */
const noSources = { locateSources: map((frame) => ({ ...frame, sourceCounts: frame.sourceCounts.map(() => 0) })) };
const diffuse = { levelDb: -30 };
const { microphones, ideal } = record({ seconds: 0.5, sources: [], diffuse });
/** What that field has in so many hertz, in each order. */
const diffusePowerIn = (hertz, sampleRate = SAMPLE_RATE) => (1e-3 * hertz) / (sampleRate / 2);

test.each([0, 4])("a diffuse field keeps its energy in order %i", (order) => {
  const power = ambientPowerOf(microphones, order, [500, 6000], { before: noSources });
  expect(Math.abs(decibels(power / diffusePowerIn(5500)))).toBeLessThan(1);
});

test("where the array can deliver a diffuse field's W, the ambience has its waveform", () => {
  const [got, wanted] = [encoded(microphones), ideal].map(([w]) => bandOf([w], 100 / SAMPLE_RATE, 500 / SAMPLE_RATE));
  expect(errorDb(got, wanted)).toBeLessThan(-15);
});

test("a diffuse field keeps its energy when sources are taken out of it", () => {
  const { microphones } = record({ seconds: 0.6, sources: noisesAt(PLACES), diffuse });
  expect(Math.abs(decibels(ambientPowerOf(microphones, 3, [1000, 6000]) / diffusePowerIn(5000)))).toBeLessThan(1);
});

test("the ambience stops when its sound does", () => {
  const cut = microphones.map((samples) => samples.map((sample, n) => (n < 4000 ? sample : sample / 100)));
  const ambix = encoded(cut, { order: 3 });
  const [before, after] = [3000, 4400].map((start) => ambix.map((samples) => samples.subarray(start, start + 400)));
  expect(levelDb(after, before)).toBeLessThan(-15);
});

test("the trace that a source leaves is not spread around", () => {
  const { microphones } = record({ seconds: 0.4, sources: noisesAt([PLACES[0]]), diffuse: { directToDiffuseDb: 30 } });
  expect(decibels(ambientPowerOf(microphones, 4, [500, 3000]) / diffusePowerIn(2500))).toBeLessThan(-30);
});

test("the hiss of cardioids is not raised in the top octave as a diffuse field would be", () => {
  const options = { array: presets.tetra4, sampleRate: 48000, before: noSources };
  const { microphones } = record({ seconds: 0.3, sources: [], sensorNoiseDb: -30 }, options);
  // A cardioid hears a third of a diffuse field, so making up for that would add 4.8 dB.
  expect(decibels(ambientPowerOf(microphones, 3, [16000, 19000], options) / diffusePowerIn(3000, 48000))).toBeLessThan(
    4.7,
  );
});

test("far above aliasing, where the linear encoder is left out, the fill brings all of a diffuse field", () => {
  const options = { sampleRate: 48000, order: 3, before: noSources };
  const { microphones } = record({ seconds: 0.4, sources: [], diffuse }, options);
  const levelOf = (order, fill) =>
    decibels(ambientPowerOf(microphones, order, [13000, 17000], { ...options, fill }) / diffusePowerIn(4000, 48000));
  for (const order of [0, 3]) expect(Math.abs(levelOf(order, 1))).toBeLessThan(1);
  // With no fill to make up for it, the little that it delivers is kept.
  expect(levelOf(3, 0)).toBeGreaterThan(-26);
});

test("on four capsules, a held note gets no fill in the bass, and a quarter of a noise's power above it", () => {
  const options = { array: presets.tetra4, order: 4, before: noSources };
  /** The linear encoder has nothing of the fourth order here. */
  const fillOf = (sound, hertz) => {
    const { microphones } = record({ seconds: 1, sources: [{ ...PLACES[0], sound }] }, options);
    const band = [hertz - 150, hertz + 150];
    return decibels(ambientPowerOf(microphones, 4, band, options) / ambientPowerOf(microphones, 0, band, options));
  };
  const [low, high] = [600, 2300].map((hertz) => fillOf(toneOf(hertz, 1), hertz) - fillOf("noise", hertz));
  expect(low).toBeLessThan(-20);
  expect(Math.abs(high + 6)).toBeLessThan(3);
});

test.each([
  [-50, true],
  [-90, false],
])("beside a loud tone, a field whose bins are %i dB from the mean of all is filled in: %s", (db, isFilled) => {
  const [tone] = record({ seconds: 0.5, sources: [{ ...PLACES[0], sound: toneOf(200, 0.5) }] }).microphones;
  const gain = 10 ** ((db + levelDb([tone], [microphones[0]])) / 20);
  const mixed = microphones.map((samples) => samples.map((sample, n) => gain * sample + tone[n]));
  const [filled, bare] = [1, 0].map((fill) => ambientPowerOf(mixed, 4, [6000, 7500], { fill, before: noSources }));
  expect(decibels(filled / bare) > 3).toBe(isFilled);
});
