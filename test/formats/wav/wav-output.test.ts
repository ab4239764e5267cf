import { expect, test } from "vitest";
import { createWavReader, decodeWav } from "../../../src/formats/wav/reader.js";
import { createWavWriter } from "../../../src/formats/wav/writer.js";
import { channelsFromAmbix } from "../../../src/math/ambisonic-formats.js";
import { harmonicsOf, n3dToSn3d } from "../../../src/math/harmonics.js";

function write(channels, layout, blockLength = Infinity) {
  const file = Buffer.alloc(1 << 20);
  let end = 0;
  const writer = createWavWriter({ channelCount: channels.length, sampleRate: 8000, ...layout }, (bytes, at) => {
    file.set(bytes, at);
    end = Math.max(end, at + bytes.length);
  });
  for (let start = 0; start < channels[0].length; start += blockLength) {
    writer.write(channels.map((samples) => samples.subarray(start, start + blockLength)));
  }
  writer.finish();
  return { file: file.subarray(0, end), writer };
}

const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test.each([16, 24])("at %d bits the error has no bias and a power of a quarter step², whatever the signal", (bits) => {
  const step = 2 ** (1 - bits);
  const levels = [0.1, 0.5, -3, 100.25, 2 ** (bits - 1) - 2.5];
  const channels = levels.map((level) => new Float32Array(30000).fill(level * step));
  const { file } = write(channels, { bits });
  for (const [channel, samples] of decodeWav(file).channels.entries()) {
    const errors = samples.map((value) => value / step - levels[channel]);
    expect(meanOf(errors)).toBeCloseTo(0, 1.7);
    expect(meanOf(errors.map((error) => error ** 2))).toBeCloseTo(0.25, 1.7);
  }
  expect(write(channels, { bits }).file.equals(file)).toBe(true);
});

test("dither is white, unrelated between channels, and the same for blocks of any length", () => {
  const channels = [0, 1, 2].map(() => new Float32Array(50000).fill(0.25));
  const { file } = write(channels, { bits: 16 });
  const [a, b] = decodeWav(file).channels.map((samples) => samples.map((value) => (value - 0.25) * 2 ** 15));
  const correlation = (x, y, lag) => meanOf(x.subarray(lag).map((value, n) => value * y[n])) / 0.25;
  expect(correlation(a, a, 0)).toBeCloseTo(1, 1);
  for (let lag = 1; lag <= 16; lag++) {
    expect(Math.abs(correlation(a, a, lag))).toBeLessThan(0.02);
    expect(Math.abs(correlation(a, b, lag - 1))).toBeLessThan(0.02);
  }
  expect(write(channels, { bits: 16 }, 333).file.equals(file)).toBe(true);
});

test("samples far beyond full scale are clipped with their sign", () => {
  const { file, writer } = write([Float32Array.of(3e38, -3e38, Infinity, -Infinity, 300)], { bits: 16 });
  const top = 1 - 2 ** -15;
  expect([decodeWav(file).channels[0], writer.clippedCount]).toEqual([Float32Array.of(top, -1, top, -1, top), 5]);
});

test("silence gets no dither, excess is clipped and counted, and odd data is padded", () => {
  const { file, writer } = write([Float32Array.of(0, 0, 1.5, -2, 0, 0, 0)], { bits: 24 });
  expect(decodeWav(file).channels).toEqual([Float32Array.of(0, 0, 1 - 2 ** -23, -1, 0, 0, 0)]);
  expect([writer.clippedCount, writer.peak]).toEqual([2, 2]);
  expect([file.length % 2, file.readUInt32LE(4)]).toEqual([0, file.length - 8]);
});

test("a time reference past 32 bits is stored where EBU Tech 3285 puts it, and read back", () => {
  const timeReference = 23 * 3600 * 192_000;
  const { file } = write([new Float32Array(4)], { timeReference });
  expect(file.readBigUInt64LE(file.indexOf("bext") + 8 + 256 + 32 + 32 + 10 + 8)).toBe(BigInt(timeReference));
  const reader = createWavReader("take.wav");
  reader.push(file);
  expect(reader.header).toMatchObject({ timeReference, frameCount: 4 });
});

test("FuMa of a plane wave follows the Furse-Malham equations", () => {
  const [azimuth, elevation] = [0.7, 0.4];
  const [s, c] = [Math.sin(elevation), Math.cos(elevation)];
  const pair = (degree, size) => [size * Math.cos(degree * azimuth), size * Math.sin(degree * azimuth)];
  const expected = [
    [Math.SQRT1_2, ...pair(1, c), s],
    [(3 * s * s - 1) / 2, ...pair(1, 2 * s * c), ...pair(2, c * c)],
    [(s * (5 * s * s - 3)) / 2, ...pair(1, Math.sqrt(135 / 256) * c * (5 * s * s - 1))],
    [...pair(2, Math.sqrt(27 / 4) * s * c * c), ...pair(3, c ** 3)],
  ].flat();
  const n3d = harmonicsOf(3, [[...pair(1, c), s]]).flatMap((values) => [...values]);
  const fuma = channelsFromAmbix("fuma", 3).map(([acn, factor]) => factor * n3d[acn] * n3dToSn3d(acn));
  expect(fuma).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test.each([24, "32f"])("blocks that are written out of order give the same file, at %s bits", (bits) => {
  const channels = [1, 2, 3].map((step) => Float32Array.from({ length: 7001 }, (_, n) => Math.sin(step * n)));
  const inOrder = write(channels, { bits }).file;
  const file = Buffer.alloc(inOrder.length, 0xff);
  const writer = createWavWriter({ channelCount: 3, sampleRate: 8000, bits }, (bytes, at) => file.set(bytes, at));
  for (const start of [6000, 1000, 2000, 7000, 0, 4000, 3000, 5000]) {
    writer.seek(start);
    writer.write(channels.map((samples) => samples.subarray(start, start + 1000)));
  }
  writer.finish();
  expect(file.equals(inOrder)).toBe(true);
});
