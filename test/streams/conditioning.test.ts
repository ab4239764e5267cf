// What is in a recording, but was never sound: offsets, rumble, and the cuts at its ends.
import { from } from "rxjs";
import { describe, expect, test } from "vitest";
import { simulate } from "../../scenes/simulate/simulate.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { createHighPass } from "../../src/signal/conditioning/high-pass.js";
import { createOffsetTracker } from "../../src/signal/conditioning/offsets.js";
import { designEncoder, encode, encodeAll, presets } from "../../streams/index.js";
import { bandOf, errorDb, join, levelDb } from "./listening.js";

const sampleRate = 48000;
const toneOf = (hertz, length, phase = 0) =>
  Float32Array.from({ length }, (_, n) => 0.02 * Math.sin((2 * Math.PI * hertz * n) / sampleRate + phase));
const during = (channels, start, end) => channels.map((samples) => samples.slice(start, end));
const shifted = (channels, drift = 0) =>
  channels.map((samples, index) =>
    samples.map((sample, n) => sample + (0.03 + (drift * n) / sampleRate) * Math.cos(index)),
  );

function noteOn(array, seconds) {
  const partials = [220, 440, 660].map((hertz) => toneOf(hertz, seconds * sampleRate, hertz));
  const sound = partials.reduce((sum, partial) => sum.map((sample, n) => sample + partial[n]));
  const scene = { seconds, sensorNoiseDb: -110, sources: [{ azimuth: 50, elevation: 20, sound }] };
  return simulate(scene, array, { sampleRate, order: 0 }).microphones;
}

describe.each(["phone4", "em32", "tetra4"])("on %s", (name) => {
  const options = { array: presets[name], sampleRate, order: 2, learn: false };
  const take = during(noteOn(presets[name], 0.5), 3000, 17100);

  test.each([undefined, 0])(
    "an offset changes nothing from the first frame on, with a lookahead of %s",
    (lookahead) => {
      const quiet = take.map((samples) => samples.map((sample, n) => (n < 2000 ? sample / 100 : sample) / 10));
      const [clean, offset] = [quiet, shifted(quiet)].map((each) => encodeAll(each, { ...options, lookahead }));
      expect(levelDb(during(offset, 0, 1000), during(clean, 5000, 6000))).toBeLessThan(-20);
      expect(Math.abs(levelDb(offset, clean))).toBeLessThan(0.5);
    },
  );

  test("a linear method does not amplify an offset", () => {
    const offsets = shifted(during(take, 0, 4000).map((samples) => samples.fill(0)));
    const encoded = during(encodeAll(offsets, { array: presets[name], sampleRate, method: "asm" }), 2000, 2001);
    expect(Math.max(...encoded.map(([sample]) => Math.abs(sample)))).toBeLessThan(name === "tetra4" ? 0.09 : 0.03);
  });

  test("a take that is cut in a note has no click at its end", () => {
    const encoded = encodeAll(take, options);
    // The fourth difference leaves −110 dB of the note, and lifts the treble.
    const rough = encoded.map((x) =>
      x.slice(4).map((last, n) => last - 4 * (x[n + 3] + x[n + 1]) + 6 * x[n + 2] + x[n]),
    );
    expect(encoded[0]).toHaveLength(take[0].length);
    expect(levelDb(during(rough, -256), during(encoded, 7000, 7256))).toBeLessThan(-45);
  });
});

function withoutOffsets(samples, hop = 512) {
  const incoming = new Workspace().floats(hop);
  const tracker = createOffsetTracker(incoming, hop, hop / sampleRate);
  const result = samples.slice();
  for (let start = 0; start < result.length; start += hop) {
    incoming.values.set(result.subarray(start, start + hop));
    tracker.observe();
    tracker.remove(result.subarray(start, start + hop));
  }
  return result;
}

test.each([50, 92, 1000])("a tone of %i Hz is left as it is, and is freed of an offset that drifts", (hertz) => {
  for (const phase of [0, 1, 2]) {
    const tone = toneOf(hertz, 96 * 512, phase);
    expect(errorDb([withoutOffsets(tone)], [tone])).toBe(-Infinity);
    const freed = shifted([tone], 0.02).map((samples) => withoutOffsets(samples));
    expect(errorDb(during(freed, 24000), during([tone], 24000))).toBeLessThan(-35);
  }
});

test("an input with an offset that is muted gives silence", () => {
  const muted = new Float32Array(8192).fill(0.03, 0, 4096);
  expect(withoutOffsets(muted).every((sample) => Math.abs(sample) < 1e-8)).toBe(true);
});

test.each([
  [50, -24.1],
  [100, -3],
  [400, 0],
])("a high-pass at 100 Hz leaves a tone of %i Hz at %d dB", (hertz, wanted) => {
  const [tone, filtered] = [0, 1].map(() => toneOf(hertz, 19200));
  createHighPass(100 / sampleRate, 1)(filtered);
  expect(levelDb(during([filtered], 9600), during([tone], 9600))).toBeCloseTo(wanted, 1);
});

test.each(["parametric", "mccormack", "asm"])("highPass takes rumble out of %s, in blocks of any size", (method) => {
  const array = presets.phone4;
  const rumbling = noteOn(array, 0.3).map((samples, index) => {
    const rumble = toneOf(30, samples.length, index);
    return samples.map((sample, n) => sample + rumble[n]);
  });
  const [plain, filtered] = [undefined, 100].map((highPass) =>
    designEncoder({ array, sampleRate, order: 1, method, highPass }),
  );
  const run = (design, size) => {
    const blocks = [];
    from(Array.from({ length: 14400 / size }, (_, index) => during(rumbling, index * size, (index + 1) * size)))
      .pipe(encode(design, { aligned: true }))
      .subscribe((block) => blocks.push(block));
    return join(blocks);
  };
  const [before, after] = [run(plain, 14400), run(filtered, 14400)];
  expect(levelDb(...[after, before].map((ambix) => bandOf(ambix, 0, 45 / sampleRate)))).toBeLessThan(-24);
  expect(errorDb(run(filtered, 75), after)).toBe(-Infinity);
  expect(filtered.latency).toBe(plain.latency);
});
