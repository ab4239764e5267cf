// One recording on several cores, through the built command.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { cutIntoPieces, PIECE_SECONDS } from "../../../cli/commands/encode/pieces.js";
import { createTileQueue } from "../../../cli/commands/encode/tile-queue.js";
import { openWav } from "../../../cli/input/wav-input.js";
import { addedSound } from "../../../scenes/metrics/added-sound.js";
import { simulate } from "../../../scenes/simulate/simulate.js";
import { decodeWav, encodeWav } from "../../../streams/formats.js";
import { designEncoder, presets } from "../../../streams/index.js";

const MAIN = resolve("dist/cli/main.js");
const sampleRate = 16_000;
const FLAGS = "--array tetra4 --order 2";
const folder = fs.mkdtempSync(join(tmpdir(), "parambi-jobs-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const parambi = (line, input = undefined) =>
  spawnSync(process.execPath, [MAIN, ...line.split(" ")], { cwd: folder, input, maxBuffer: 1e8 });
const audioIn = (name) => decodeWav(fs.readFileSync(at(name))).channels;
const during = (audio, from, to) => audio.map((samples) => samples.subarray(from * sampleRate, to * sampleRate));
const looped = (audio, seconds) =>
  audio.map((samples) => new Float32Array(seconds * sampleRate).map((_, n) => samples[n % samples.length]));
const energyOf = (audio) => audio.reduce((sum, samples) => samples.reduce((total, x) => total + x * x, sum), 0);
const minus = (a, b) => a.map((samples, channel) => samples.map((x, n) => x - b[channel][n]));
const decibels = (a, b) => 10 * Math.log10(energyOf(a) / energyOf(b));

// The seam of two jobs lies at 9.7 s. The first source ends before the second job starts, which thus counts otherwise.
const heard = (sources) =>
  simulate({ seconds: 2, sources, diffuse: { directToDiffuseDb: 10 } }, presets.tetra4, { sampleRate }).microphones;
const opening = heard([{ sound: "noise", azimuth: 170, elevation: -40 }]);
const band = heard([
  { sound: "mallets", azimuth: 40, elevation: 10 },
  { sound: "noise", azimuth: -80, elevation: 0 },
]);
const take = looped(band, 17);
for (const [channel, samples] of opening.entries()) take[channel].set(samples);
fs.writeFileSync(at("take.wav"), encodeWav(take, sampleRate));

test("no seam shows in the waveform, the level, the added sound, the stems or the tracks", () => {
  parambi(`encode take.wav ${FLAGS} -o one.wav --tracks one.json`);
  const { stderr, status } = parambi(`encode take.wav ${FLAGS} -o two.wav --tracks two.json --stems --jobs 2`);
  expect([status, String(stderr)]).toEqual([0, ""]);
  const [one, two, sources, ambience] = ["one", "two", "two.sources", "two.ambience"].map((name) =>
    audioIn(`${name}.wav`),
  );
  expect(two[0].length).toBe(take[0].length);
  expect(decibels(minus(minus(two, sources), ambience), two)).toBeLessThan(-120);
  expect(decibels(during(minus(two, one), 0, 9.6), during(one, 0, 9.6))).toBeLessThan(-100);
  for (let time = 9.6; time < 16.9; time += 0.05) {
    const [a, b] = [one, two].map((audio) => during(audio, time, time + 0.05));
    expect(Math.abs(decibels(a, b))).toBeLessThan(0.2);
    expect(decibels(minus(a, b), a)).toBeLessThan(-20);
  }
  const [a, b] = [one, two].map((audio) => during(audio, 9.2, 10.2));
  expect(addedSound(a, b, sampleRate)).toBeLessThan(-50);

  const [whole, joined] = ["one", "two"].map((name) => JSON.parse(fs.readFileSync(at(`${name}.json`), "utf8")).records);
  expect(joined.map(({ time }) => time)).toEqual(whole.map(({ time }) => time));
  const idsOnTheRight = (records) =>
    new Set(
      records.flatMap(({ sources }) => sources.filter(({ azimuth }) => Math.abs(azimuth + 80) < 5).map(({ id }) => id)),
    );
  const late = ({ time }) => time > 3;
  expect(idsOnTheRight(joined.filter(late)).size).toBe(1);
  expect(idsOnTheRight(joined.filter(late))).toEqual(idsOnTheRight(whole.filter(late)));
});

test("a linear method gives the same bytes and warnings, from uneven files with a bad sample, dithered, into a pipe or a file", () => {
  const bytes = Buffer.from(encodeWav(take.slice(0, 2), sampleRate));
  bytes.writeFloatLE(Number.NaN, bytes.length - 4000);
  fs.writeFileSync(at("front.wav"), bytes);
  fs.writeFileSync(at("back.wav"), encodeWav(during(take.slice(2), 0, 16.5), sampleRate));
  const line = `encode front.wav back.wav ${FLAGS} --method asm --bits 16 -o -`;
  const [one, two] = [line, `${line} --jobs 2`].map((each) => parambi(each));
  expect(one.stdout.length).toBeGreaterThan(17 * sampleRate * 9 * 2);
  expect(two.stdout.equals(one.stdout)).toBe(true);
  const warningsOf = ({ stderr }) => String(stderr).match(/^warning: .*/gm);
  expect(warningsOf(two)).toEqual(warningsOf(one));
  expect(warningsOf(two).join()).toMatch(/NaN.*padded/);
  // A file takes the pieces side by side.
  parambi(`${line.replace("-o -", "-o sought.wav")} --jobs 2`);
  expect(energyOf(minus(audioIn("sought.wav"), decodeWav(one.stdout).channels))).toBe(0);
});

test("the faults of a single file are told as by one job", () => {
  const whole = Buffer.from(encodeWav(take, sampleRate));
  const warningsOf = (bytes) => {
    fs.writeFileSync(at("faulty.wav"), bytes);
    return String(parambi(`encode faulty.wav ${FLAGS} --method asm -o - --jobs 2`).stderr).match(/^warning: .*/gm);
  };
  expect(warningsOf(whole)).toBeNull();
  expect(warningsOf(whole.subarray(0, -16 * 8000)).join()).toMatch(/holds 16.50 s of the 17.00 s/);
  // Two jobs read this sample, which lies in the second one's run-in.
  whole.writeFloatLE(Number.NaN, whole.length - 16 * 8.5 * sampleRate);
  expect(warningsOf(whole).join()).toMatch(/NaN or infinite samples \(1\)/);
});

test("a file that has grown since it was opened is not taken for faultless", async () => {
  const bytes = encodeWav(during(take, 0, 0.1), sampleRate);
  fs.writeFileSync(at("growing.wav"), bytes);
  const input = await openWav(at("growing.wav"));
  expect(input.stored.settle()).toBe(true);
  fs.appendFileSync(at("growing.wav"), bytes.subarray(-16_000));
  expect(input.stored.settle()).toBe(false);
  await input.close();
});

test("a body that is learnt reaches the jobs, though the drawing was designed for meanwhile", () => {
  const sources = [30, -90].map((azimuth) => ({ sound: "talker", azimuth, elevation: 10 }));
  const { microphones } = simulate({ seconds: 1.5, sources }, presets.headset7, { sampleRate });
  fs.writeFileSync(at("worn.wav"), encodeWav(looped(microphones, 16), sampleRate));
  fs.writeFileSync(at("air.json"), JSON.stringify({ microphones: presets.headset7.microphones }));
  const [one, two] = [1, 2].map((jobs) => parambi(`encode worn.wav --array air.json --order 1 -o - --jobs ${jobs}`));
  expect(String(two.stderr)).toMatch(/a body like a sphere/);
  const [a, b] = [one, two].map(({ stdout }) => during(decodeWav(stdout).channels, 0, 7.5));
  expect(decibels(minus(a, b), a)).toBeLessThan(-100);
});

test("tiles come back whole and in order, however far the output falls behind", () => {
  const queue = createTileQueue();
  const taken = [];
  let added = 0;
  for (const [adding, taking] of [
    [5, 3],
    [100, 40],
    [30, 92],
  ]) {
    for (let left = adding; left > 0; left--) queue.add((queue.spares.pop() ?? new Float32Array(2)).fill(added++));
    for (let left = taking; left > 0; left--) taken.push([...queue.take()]);
  }
  expect(taken).toEqual(Array.from({ length: added }, (_, index) => [index, index]));
  expect(queue.length).toBe(0);
  queue.close();
});

test("the slowest high-pass has settled by the seam", () => {
  const offset = take.map((samples) => samples.map((x) => x + 0.2));
  fs.writeFileSync(at("offset.wav"), encodeWav(offset, sampleRate));
  const line = "encode offset.wav --array tetra4 --order 1 --method asm --high-pass 10 -o -";
  // With the shorter run-in of a linear method, the seam lies at 8.8 s.
  const [one, two] = [1, 2].map((jobs) =>
    during(decodeWav(parambi(`${line} --jobs ${jobs}`).stdout).channels, 8.25, 9.25),
  );
  expect(decibels(minus(two, one), one)).toBeLessThan(-120);
});

test("a pipe and a short file are encoded by one job, and the command says why", () => {
  const short = encodeWav(during(take, 0, 0.3), sampleRate);
  fs.writeFileSync(at("short.wav"), short);
  for (const [input, reason] of [
    ["-", /one job, since standard input can only be read in order/],
    ["short.wav", /one job, since short.wav is too short/],
  ]) {
    const { status, stderr } = parambi(`encode ${input} ${FLAGS} --jobs 2 -o -`, input === "-" ? short : undefined);
    expect([status, String(stderr)]).toEqual([0, expect.stringMatching(reason)]);
  }
});

test("neither a worker's error nor an interruption leaves a file", async () => {
  fs.mkdirSync(at("out"));
  const failed = parambi(`encode take.wav ${FLAGS} --method asm --stems --jobs 2 -o out/a.wav`);
  expect([failed.status, String(failed.stderr)]).toEqual([1, expect.stringMatching(/^error: Stems need sources/)]);
  expect(fs.readdirSync(at("out"))).toEqual([]);

  const words = [MAIN, ..."encode take.wav --array tetra4 --order 5 --jobs 2 -o out/a.wav".split(" ")];
  const child = spawn(process.execPath, words, { cwd: folder, env: { ...process.env, TMPDIR: at("out") } });
  const hasAudio = (name) => name.endsWith(".partial") && fs.statSync(at(`out/${name}`)).size > 1e5;
  while (child.exitCode === null && !fs.readdirSync(at("out")).some(hasAudio)) await setTimeout(5);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(fs.readdirSync(at("out"))).toEqual([]);
});

test("the pieces of ten hours cover it, are no longer than those of a minute, and cost under a tenth more", () => {
  const design = designEncoder({ array: presets.tetra4, sampleRate, order: 1 });
  const length = 36_000 * sampleRate + 1;
  const pieces = cutIntoPieces(design, length, 7);
  expect(pieces.length % 7).toBe(0);
  expect([0, ...pieces.map(({ end }) => end)]).toEqual([...pieces.map(({ start }) => start), length]);
  expect(Math.max(...pieces.map(({ start, end }) => end - start)) / sampleRate).toBeLessThan(
    PIECE_SECONDS.longest + 0.1,
  );
  expect(pieces.reduce((sum, { from, to }) => sum + to - from, 0) / length).toBeLessThan(1.1);
});
