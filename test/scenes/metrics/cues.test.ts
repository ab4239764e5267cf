import { firstValueFrom, of, toArray } from "rxjs";
import { expect, test } from "vitest";
import { cueErrors } from "../../../scenes/metrics/cues.js";
import { binaural, designBinaural } from "../../../streams/binaural.js";
import { joined, noise, planeWave, RATE, scaled, tone } from "./fields.js";

const left = planeWave(noise(1), 60);
const right = planeWave(noise(1), -60);

test("twice the amplitude is 6 dB of timbre in every band, and nothing else", () => {
  const { bands, ...whole } = cueErrors(left, scaled(left, 2), RATE);
  expect(bands.length).toBeGreaterThan(25);
  for (const { bms, ild, ic } of [whole, ...bands]) {
    expect(bms).toBeCloseTo(6.02, 2);
    expect(ild).toBeLessThan(0.01);
    expect(ic).toBeLessThan(0.001);
  }
});

test("against a source in front, the errors are the cues of the headphone signal", async () => {
  const [front, side] = [0, 60].map((azimuth) => planeWave(tone(625), azimuth));
  const decode = binaural(designBinaural({ order: 2, sampleRate: RATE }), { aligned: true });
  const blocks = await firstValueFrom(of(side).pipe(decode, toArray()));
  const ears = [0, 1].map((ear) => blocks.flatMap((block) => [...block[ear]]));
  const product = (a, b) => ears[a].reduce((total, sample, at) => total + sample * ears[b][at], 0);

  const band = cueErrors(front, side, RATE).bands.find(({ hertz }) => Math.abs(hertz - 625) < 45);
  expect(Math.abs(band.ild - 10 * Math.log10(product(0, 0) / product(1, 1)))).toBeLessThan(0.3);
  expect(band.ic).toBeCloseTo(1 - product(0, 1) / Math.sqrt(product(0, 0) * product(1, 1)), 1);
});

test("sources that swap sides in time fool only the long-term form", () => {
  const pair = [joined(left, right), joined(right, left), RATE];
  expect(cueErrors(...pair).ild).toBeGreaterThan(15);
  expect(cueErrors(...pair, { longTerm: true }).ild).toBeLessThan(0.1);
});

test("a faint hiss in a pause does not count", () => {
  expect(cueErrors(joined(left, scaled(left, 0)), joined(left, scaled(right, 1e-3)), RATE).bms).toBeLessThan(0.01);
});

test("a silent encoding is 60 dB down", () => {
  expect(cueErrors(left, scaled(left, 0), RATE).bms).toBeCloseTo(60, 2);
});

test("a lower order is heard through its own decoder", () => {
  const bass = planeWave(tone(150), 60);
  const [{ bms }] = cueErrors(bass, bass.slice(0, 4), RATE).bands;
  expect(bms).toBeLessThan(0.5);
});
