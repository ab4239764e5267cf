// Serves the page, with files to open in it, and gives the means to use it and to listen.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { simulate } from "../../scenes/simulate/simulate.js";
import { decodeWav } from "../../src/formats/wav/reader.js";
import { encodeWav } from "../../src/formats/wav/writer.js";
import { presets } from "../../streams/index.js";
import { faultsOf, launchChromium } from "./chromium.js";

const COMMAND = resolve("dist/cli/main.js");
export const TAKE = "<img src=x> take.wav";
export const RATE = 16000;
export const PATIENT = { timeout: 60_000 };
export const folder = mkdtempSync(join(tmpdir(), "parambi-"));
const noiseOnTheLeft = { seconds: 2, sources: [{ sound: "noise", azimuth: 90, elevation: 0 }] };
let server: ChildProcess;
let url: string;
let browser: Browser;
export let page: Page;
let faults: string[];

/** Listens in on what reaches the headphones, and notes what is asked of a device. */
function watchAudio() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const splitter = connect.call(this, this.context.createChannelSplitter(2));
      window.ears = [0, 1].map((ear) => connect.call(splitter, new AnalyserNode(this.context, { fftSize: 8192 }), ear));
    }
    return connect.call(this, target, ...rest);
  };
  const devices = navigator.mediaDevices;
  const getUserMedia = devices.getUserMedia.bind(devices);
  devices.getUserMedia = async (wishes) => {
    if (window.refuses) throw new DOMException("Permission denied", "NotAllowedError");
    const stream = await getUserMedia(wishes);
    [window.track] = stream.getAudioTracks();
    return stream;
  };
}

export async function open(width = 1280) {
  page = await browser.newPage({ viewport: { width, height: 900 } });
  page.setDefaultTimeout(PATIENT.timeout);
  faults = faultsOf(page, url);
  await page.addInitScript(watchAudio);
  await page.goto(url);
}

export const textOf = (selector) => page.locator(selector).textContent();
export const expectText = (selector, text) => expect.poll(() => textOf(selector), PATIENT).toContain(text);
export const expectLoaded = async (input, array) => {
  await expectText("#input-name", input);
  await expectText("#array-name", array);
};
export const offers = () => page.$$eval("#offers button", (buttons) => buttons.map(({ value }) => value));
const decibels = (power) => 10 * Math.log10(power);
const energyOf = (channels) => channels.reduce((sum, samples) => samples.reduce((all, x) => all + x * x, sum), 0);

/** dBFS at the left and the right ear, over the last 8192 samples. */
const earLevels = () =>
  page.evaluate(() =>
    (window.ears ?? []).map((ear) => {
      const samples = new Float32Array(ear.fftSize);
      ear.getFloatTimeDomainData(samples);
      return 10 * Math.log10(1e-20 + samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
    }),
  );
export const loudestEar = async () => Math.max(...(await earLevels()));
export const leftOverRight = () => earLevels().then(([left, right]) => left - right);

/** Waits until the last choice fills what `earLevels` measures. */
export async function settled() {
  await page.waitForSelector('#versions[aria-busy="false"]');
  const now = await page.evaluate(() => window.ears[0].context.currentTime);
  await page.waitForFunction((then) => window.ears[0].context.currentTime > then + 1.2, now);
}

export async function drop(...names) {
  const files = names.map((name) => ({ name, bytes: readFileSync(join(folder, name)).toString("base64") }));
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const { name, bytes } of files) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

export async function openTake() {
  await open();
  await page.setInputFiles("#recording-file", join(folder, TAKE));
  await expectLoaded(TAKE, "headset7");
}

export async function expectExportLike(button, name, flags) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  expect(download.suggestedFilename()).toContain(name);
  execFileSync(process.execPath, [COMMAND, "encode", ...flags, "-o", join(folder, name)], {
    cwd: folder,
    stdio: "pipe",
  });
  const [made, wanted] = [await download.path(), join(folder, name)].map(
    (path) => decodeWav(readFileSync(path)).channels,
  );
  expect(made.map(({ length }) => length)).toEqual(wanted.map(({ length }) => length));
  const difference = made.map((samples, channel) => samples.map((x, n) => x - wanted[channel][n]));
  expect(decibels(energyOf(difference) / energyOf(wanted))).toBeLessThan(-80);
}

beforeAll(async () => {
  const record = (array) => simulate(noiseOnTheLeft, array, { sampleRate: RATE }).microphones;
  const save = (name, content) => writeFileSync(join(folder, name), content);
  const tetra = record(presets.tetra4);
  save(TAKE, encodeWav(record(presets.headset7), RATE));
  save("five.wav", encodeWav([new Float32Array(tetra[0].length), ...tetra], RATE));
  const board = record(presets.uma8);
  save("board.wav", encodeWav([...board, new Float32Array(board[0].length)], RATE));
  const twoTalkers = {
    seconds: 2,
    sources: [60, -100].map((azimuth) => ({ sound: "talker", azimuth, elevation: 20 })),
  };
  const bFormat = simulate(twoTalkers, presets.ambix1, { sampleRate: RATE }).microphones;
  save("b-format.wav", encodeWav(bFormat, RATE));
  save("stereo.wav", encodeWav(bFormat.slice(0, 2), RATE));
  save("marked.amb", encodeWav(record(presets.fuma1), RATE));
  save(
    "a-format.wav",
    encodeWav(
      tetra.map((samples, channel) => samples.map((x) => (channel === 2 ? 1.5 * x : x))),
      RATE,
    ),
  );
  const halves = tetra.map((samples) => samples.map((x, n) => (n < RATE ? 0 : x)));
  save("late.wav", encodeWav(halves, RATE));
  save("tetra.json", JSON.stringify(presets.tetra4));
  save("pair.csv", "x,y,z\n0,0.05,0\n0,-0.05,0\n");
  save("broken.json", '{ "microphones": [');
  save("broken.wav", "This is not audio, whatever its name says.");
  server = spawn(process.execPath, [COMMAND, "serve", "--no-open", "--port", "0"]);
  const [line] = await Promise.race([once(server.stdout, "data"), once(server.stderr, "data")]);
  [url] = /http:\/\/[\w.]+:\d+\/?/.exec(`${line}`);
  browser = await launchChromium(["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"]);
});

afterEach(async () => {
  await page.close();
  const isOwn = (fault) => [url, `blob:${new URL(url).origin}`].some((own) => fault.startsWith(`requested ${own}`));
  expect(faults.filter((fault) => !isOwn(fault))).toEqual([]);
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
  rmSync(folder, { recursive: true });
});
