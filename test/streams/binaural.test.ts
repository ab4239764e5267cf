import { from, map, of, tap, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { harmonicsOf, n3dToSn3d } from "../../src/math/harmonics.js";
import { binaural, designBinaural } from "../../streams/index.js";

const sampleRate = 48_000;
const LEFT = [0, 1, 0];
const click = Float32Array.from({ length: 1000 }, (_, n) => (n === 300 ? 1 : 0));
const tone = Float32Array.from({ length: 128 * 100 }, (_, n) => Math.sin((2 * Math.PI * 500 * n) / sampleRate));

const planeWave = (order, direction, signal) =>
  Array.from(harmonicsOf(order, [direction])[0], (gain, at) => signal.map((sample) => sample * gain * n3dToSn3d(at)));

const inBlocks = (audio, size) =>
  from(Array.from({ length: Math.ceil(audio[0].length / size) }, (_, index) => index * size)).pipe(
    map((start) => audio.map((channel) => channel.subarray(start, start + size))),
  );

function earsOf(stream) {
  let ears: number[][] = [];
  let failure: unknown;
  stream.pipe(toArray()).subscribe({
    next: (blocks) => (ears = [0, 1].map((ear) => blocks.flatMap((block) => [...block[ear]]))),
    error: (error) => (failure = error),
  });
  if (failure) throw failure;
  return ears;
}

const levelOf = (samples) => 10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 0));
const worstDifference = (a, b) => Math.max(...a.map((sample, n) => Math.abs(sample - b[n])));

/** The phase delay after the click at 400 Hz, where ears compare timing, in microseconds. */
function delayOf(samples) {
  const step = (2 * Math.PI * 400) / sampleRate;
  const sum = (wave) => samples.reduce((total, sample, n) => total + sample * wave(step * (n - 300)), 0);
  return (1e6 * Math.atan2(sum(Math.sin), sum(Math.cos))) / step / sampleRate;
}

describe.each([1, 3, 7])("at order %i", (order) => {
  const design = designBinaural({ order, sampleRate });
  const hear = (direction, head?) =>
    earsOf(of(planeWave(order, direction, click)).pipe(binaural(design, { aligned: true, head })));

  test.each([
    ["left", undefined, 0],
    ["right after a half turn", { yaw: 180 }, 1],
  ])("a source on the left is louder and earlier on the %s", (_name, head, near) => {
    const ears = hear(LEFT, head);
    expect(ears[near]).toHaveLength(click.length);
    expect(levelOf(ears[near]) - levelOf(ears[1 - near])).toBeGreaterThan(6);
    expect(delayOf(ears[near])).toBeLessThan(-250);
    expect(delayOf(ears[1 - near])).toBeGreaterThan(250);
  });

  test("facing a source is hearing it from the front", () => {
    const facing = hear([0, Math.SQRT1_2, Math.SQRT1_2], { yaw: 90, pitch: 45, roll: 10 });
    expect(worstDifference(facing.flat(), hear([1, 0, 0]).flat())).toBeLessThan(1e-5);
  });
});

describe("live", () => {
  const design = structuredClone(designBinaural({ order: 3, sampleRate }));

  test.each([1, 128, 333])("blocks of %i give the aligned output, late by the latency", (size) => {
    const scene = planeWave(3, LEFT, click);
    const [aligned] = earsOf(of(scene).pipe(binaural(design, { aligned: true })));
    const [live] = earsOf(inBlocks(scene, size).pipe(binaural(design)));
    expect(live).toHaveLength(design.latency + click.length);
    expect(worstDifference(live.slice(design.latency), aligned)).toBeLessThan(1e-5);
  });

  test("a sudden half turn makes no click, and is done within a tenth of a second", () => {
    const scene = planeWave(3, LEFT, tone);
    const head = { yaw: 0 };
    const turn = tap((block) => {
      if (block[0].byteOffset === 4 * 128 * 40) head.yaw = 180;
    });
    const [moving] = earsOf(inBlocks(scene, 128).pipe(turn, binaural(design, { head })));
    const [turned] = earsOf(inBlocks(scene, 128).pipe(binaural(design, { head })));
    const middle = moving.slice(1000, 12_000);
    // The tone's own second difference is 0.004 of its amplitude; a step's is as large as the step.
    const bends = middle.slice(2).map((sample, n) => Math.abs(sample - 2 * middle[n + 1] + middle[n]));
    expect(Math.max(...bends)).toBeLessThan(0.03);
    expect(worstDifference(moving.slice(1000, 5000), turned.slice(1000))).toBeGreaterThan(0.5);
    expect(worstDifference(moving.slice(10_000, 12_000), turned.slice(10_000))).toBeLessThan(1e-3);
  });

  test("mistakes are named", () => {
    const run = (order, head?) => () => earsOf(of(planeWave(order, LEFT, click)).pipe(binaural(design, { head })));
    expect(run(1)).toThrow(/4 channels, but order 3 has 16/);
    expect(run(3, { pitch: Number.NaN })).toThrow(/pitch is NaN/);
    expect(() => designBinaural({ order: 11, sampleRate })).toThrow(/from 0 to 10/);
    expect(() => designBinaural({ order: 1, sampleRate, hrtf: { microphoneCount: 3 } })).toThrow(/two receivers/);
  });
});
