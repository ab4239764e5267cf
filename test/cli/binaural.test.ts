import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { decodeWav } from "../../src/formats/wav/reader.js";
import { encodeWav } from "../../src/formats/wav/writer.js";

const folder = fs.mkdtempSync(join(tmpdir(), "parambi-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));
const parambi = (line) =>
  spawnSync(process.execPath, [resolve("dist/cli/main.js"), ...line.split(" ")], { cwd: folder, encoding: "utf8" });
const writeClick = (name, gains) => {
  const channels = gains.map((gain) => Float32Array.from({ length: 777 }, (_, n) => (n === 400 ? 0.3 * gain : 0)));
  fs.writeFileSync(join(folder, name), encodeWav(channels, 16_000));
};

test.each([
  ["binaural left.wav", "left.binaural.wav", 0],
  ["binaural left.wav --yaw -180 -o turned.wav", "turned.wav", 1],
])("%s gives two aligned ears of the input's length", (line, output, near) => {
  writeClick("left.wav", [1, 1, 0, 0]);
  expect(parambi(line).stdout).toMatch(/^Wrote .*binaural from order 1.*\n$/);
  const ears = decodeWav(fs.readFileSync(join(folder, output)), output).channels;
  const peaks = ears.map((ear) => Math.max(...ear));
  expect(ears.map((ear) => ear.length)).toEqual([777, 777]);
  expect(peaks[near]).toBeGreaterThan(2 * peaks[1 - near]);
  expect(Math.abs(ears[near].indexOf(peaks[near]) - 400)).toBeLessThan(10);
});

test("a channel count that is no square is refused", () => {
  writeClick("six.wav", [1, 1, 1, 1, 1, 1]);
  const { status, stderr } = parambi("binaural six.wav -o none.wav");
  expect(stderr).toMatch(/6 channels, but Ambisonics has a square number/);
  expect([status, fs.existsSync(join(folder, "none.wav"))]).toEqual([1, false]);
});
