// Uses the page that the built command serves, as a user would.
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  drop,
  expectExportLike,
  expectLoaded,
  expectText,
  folder,
  leftOverRight,
  loudestEar,
  offers,
  open,
  openTake,
  PATIENT,
  page,
  RATE,
  settled,
  TAKE,
  textOf,
} from "./page-rig.js";

test("one click plays the built-in scene, and a narrow window holds the whole page", async () => {
  await open(340);
  await page.getByRole("button", { name: "Play" }).click();
  await expect.poll(loudestEar, PATIENT).toBeGreaterThan(-50);
  await expect.poll(() => textOf("#found"), PATIENT).toMatch(/[2-8] sources/);
  const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
  expect(await topOf("#input")).toBeLessThan(await topOf("#play"));
  expect(await page.locator("#capsules svg").first().locator(".capsule").count()).toBe(7);
  await page.keyboard.press("3");
  expect(await page.getByLabel("Source gain").isDisabled()).toBe(true);
  await settled();
  expect(await loudestEar()).toBeGreaterThan(-50);
  expect(await page.locator(".error").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  await page.keyboard.press("Space");
  await expect.poll(loudestEar, PATIENT).toBeLessThan(-90);
});

test("a source on the left is mapped and heard there, and on the right after a half turn", async () => {
  await openTake();
  await expect.poll(leftOverRight, PATIENT).toBeGreaterThan(5);
  expect(await page.evaluate(() => window.ears[0].context.sampleRate)).toBe(RATE);
  const redderOnTheLeft = () =>
    page.$eval("#power", (map) => {
      const copy = new OffscreenCanvas(100, 50).getContext("2d", { willReadFrequently: true });
      copy.drawImage(map, 0, 0, 100, 50);
      return copy.getImageData(23, 25, 1, 1).data[0] - copy.getImageData(77, 25, 1, 1).data[0];
    });
  await expect.poll(redderOnTheLeft, PATIENT).toBeGreaterThan(150);

  await page.focus("#map");
  for (let step = 0; step < 18; step++) await page.keyboard.press("ArrowLeft");
  await expectText("#head", "180°");
  await expect.poll(leftOverRight, PATIENT).toBeLessThan(-5);

  const { x, y, width, height } = await page.locator("#map").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.229 * width, y + height / 2);
  await page.mouse.up();
  await expectText("#head", "90° left");
  await expect.poll(() => leftOverRight().then(Math.abs), PATIENT).toBeLessThan(2);
});

test("another method plays as loud, and the source gain acts while it plays", async () => {
  await openTake();
  await expectText("#found", "1 source");
  await settled();
  const [level, difference] = [await loudestEar(), await leftOverRight()];
  // Unmatched, delay-and-sum is far from the parametric level.
  await page.getByLabel("Linear method").selectOption("dsb");
  await settled();
  expect(Math.abs((await leftOverRight()) - difference)).toBeGreaterThan(1);
  expect(Math.abs((await loudestEar()) - level)).toBeLessThan(3);
  expect(await page.getByRole("radio", { name: "Ideal" }).isDisabled()).toBe(true);

  await page.getByRole("radio", { name: "Parametric" }).check();
  await expectText("#found", "1 source");
  await page.getByLabel("Source gain").fill("12");
  await expect.poll(loudestEar, PATIENT).toBeGreaterThan(level + 9);
});

test("exports match parambi encode to −80 dB", async () => {
  await openTake();
  const flags = [TAKE, "--array", "headset7"];
  await expectExportLike("AmbiX WAV", "take.ambix3.wav", flags);
  await page.getByLabel("Order").fill("2");
  await page.getByLabel("Ambient gain").fill("-6");
  await expectExportLike("AmbiX WAV", "take.ambix2.wav", [...flags, "--order", "2", "--ambient-gain", "-6"]);
  await page.getByRole("radio", { name: "Linear" }).check();
  await page.locator("#map").press("ArrowLeft");
  const turned = ["--order", "2", "--method", "asm", "--binaural", "--yaw", "10"];
  await expectExportLike("Binaural WAV", "take.binaural.wav", [...flags, ...turned]);
});

test("the half-space that is chosen holds for the export", async () => {
  await open();
  await page.getByLabel("Sources are").selectOption("back");
  await page.setInputFiles("#recording-file", join(folder, TAKE));
  await expectLoaded(TAKE, "headset7");
  await expectExportLike("AmbiX WAV", "take.ambix3.wav", [
    TAKE,
    "--array",
    "headset7",
    "--half-space",
    "back",
    "--force",
  ]);
});

test("a cancelled export saves nothing, and the next one works", async () => {
  await openTake();
  const saved = [];
  page.on("download", (download) => saved.push(download.suggestedFilename()));
  await page.evaluate(() => {
    for (const id of ["export-ambix", "export-cancel"]) document.getElementById(id).click();
  });
  await page.getByRole("button", { name: "Binaural WAV" }).click();
  await expect.poll(() => saved, PATIENT).toEqual([expect.stringContaining("binaural")]);
});

test("a mistake is shown where it was made, and what was loaded stays", async () => {
  await openTake();
  await drop("five.wav", "broken.wav");
  await expectText("#input .error", "2 recordings were dropped");
  await drop("broken.wav", "broken.json");
  await expectText("#input .error", "broken.wav");
  await expectText("#array .error", "broken.json");
  await page.selectOption("#preset", "tetra4");
  await expectText("#input-notice .error", 'has 7 channels, but the array "tetra4" has 4 microphones');
  await expectLoaded(TAKE, "headset7");
  expect(await textOf("main")).not.toMatch(/--[a-z]|parambi|ffmpeg/);
  expect(await page.locator("img").count()).toBe(0);

  await drop("five.wav", "tetra.json");
  await expectText("main", 'five.wav has 5 channels, but the array "tetra.json" has 4 microphones');
  await expectText("main", '"2-5" in the Channels field');
  const channels = page.getByLabel("Channels", { exact: true });
  await channels.fill("2-6");
  await channels.press("Enter");
  await expectText("#input .error", "channel 6");
  await channels.fill("2-5");
  await channels.press("Enter");
  await expectLoaded("five.wav", "tetra.json");
  expect(await page.locator(".error").count()).toBe(0);
  await expectExportLike("AmbiX WAV", "five.ambix3.wav", ["five.wav", "--array", "tetra.json", "--channels", "2-5"]);
});

test("a dropped four-channel file is offered the arrays that fit, the best first, and plays", async () => {
  await open();
  await drop("b-format.wav");
  await expectLoaded("b-format.wav", "ambix1");
  expect((await offers()).slice(0, 2)).toEqual(["ambix1", "fuma1"]);
  await expectText("#method-hint", "upmixes from order 1 to order 3");
  await expectText("#export-hint", "b-format.wav");
  await expect.poll(loudestEar, PATIENT).toBeGreaterThan(-60);
  await expect
    .poll(() => page.locator("#sources li").allTextContents(), PATIENT)
    .toEqual([
      expect.stringMatching(/^(5[6-9]|6[0-4])° left, (1[6-9]|2[0-4])° up/),
      expect.stringMatching(/^(9[6-9]|10[0-4])° right/),
    ]);
  await expectText("#found", "2 sources");

  await drop("a-format.wav");
  await expectLoaded("a-format.wav", "tetra4");
  expect(await offers()).toEqual(expect.arrayContaining(["ambix1", "fuma1"]));
  expect(await page.locator(".error, .warning").count()).toBe(0);
  await page.getByRole("button", { name: "ambix1" }).click();
  await expectLoaded("a-format.wav", "ambix1");
  await expectText("#input .warning", "sounds like capsule signals");

  // The mark outweighs the choice.
  await drop("marked.amb");
  await expectLoaded("marked.amb", "fuma1");
  expect(await page.locator(".error, .warning").count()).toBe(0);
  await expectExportLike("AmbiX WAV", "marked.ambix3.wav", ["marked.amb"]);
  await page.selectOption("#preset", "ambix1");
  await expectText("#input .warning", "marked as FuMa");
  expect(await textOf("#export-notice")).toBe("");
});

test("a file that no array fits stops the demo and its export, until its array comes", async () => {
  await open();
  await page.getByRole("button", { name: "Play" }).click();
  await expectText("#export-hint", "demo");
  await drop("stereo.wav");
  await expectText("#input .error", "stereo.wav has 2 channels");
  expect(await textOf("main")).not.toMatch(/--[a-z]|parambi/);
  expect(await page.evaluate(() => window.ears[0].context.state)).toBe("closed");
  expect(await page.locator("#export-buttons button:enabled").count()).toBe(0);
  await drop("pair.csv");
  await expectLoaded("stereo.wav", "pair.csv");
  expect(await page.locator(".error").count()).toBe(0);
  await expectText("#half-space-notice", 'under "Sources are"');
});

test("the mounting, the low cut, the learning and the fill hold for listening and for loudspeakers", async () => {
  await open();
  await drop("a-format.wav");
  await expectText("#learnt", "channel 3 is loudest");
  await expect.poll(leftOverRight, PATIENT).toBeGreaterThan(3);
  await page.getByLabel("Mounting").selectOption("upside-down");
  await expect.poll(leftOverRight, PATIENT).toBeLessThan(-3);
  const flags = ["a-format.wav", "--array", "tetra4", "--mount", "upside-down"];
  await expectExportLike("Stereo WAV", "a-format.stereo.wav", [...flags, "--layout", "stereo"]);

  await page.getByLabel("Low cut").selectOption("200");
  await page.getByLabel("Learn the device").uncheck();
  await expect.poll(() => textOf("#learnt"), PATIENT).toBe("");
  await page.getByLabel("Fill").fill("0.3");
  await page.getByLabel("Loudspeaker layout").selectOption("7.1");
  const others = ["--high-pass", "200", "--no-learn", "--fill", "0.3", "--layout", "7.1"];
  await expectExportLike("Loudspeaker WAV", "a-format.7.1.wav", [...flags, ...others]);
  expect(await page.locator(".error").count()).toBe(0);
});

test("the volume acts, the meter follows it, and the clip light stays on until it is pressed", async () => {
  await openTake();
  await settled();
  const level = await loudestEar();
  const meter = (ear) => page.$eval(`#level-${ear}`, ({ value }) => value);
  // The peaks of noise stand about 11 dB over its mean square.
  expect(Math.abs((await meter("left")) - level - 11)).toBeLessThan(5);
  expect(await meter("left")).toBeGreaterThan(await meter("right"));
  await page.getByLabel("Volume", { exact: true }).fill("-20");
  await settled();
  expect(Math.abs((await loudestEar()) - (level - 20))).toBeLessThan(2);
  expect(await page.locator("#clip.lit").count()).toBe(0);
  await page.getByLabel("Volume", { exact: true }).fill("30");
  await page.waitForSelector("#clip.lit");
  await page.getByRole("button", { name: "Pause" }).click();
  await expect.poll(() => meter("left"), PATIENT).toBe(-60);
  await page.getByRole("button", { name: "Clipped" }).click();
  expect(await page.locator("#clip.lit").count()).toBe(0);
});

test("the waveform shows where the sound is, and a click on it seeks", async () => {
  await open();
  await drop("late.wav");
  await expectLoaded("late.wav", "tetra4");
  await page.getByRole("button", { name: "Pause" }).click();
  const isDrawnAt = (x) => page.$eval("#waveform", (path, x) => path.isPointInFill(new DOMPoint(x, 0.15)), x);
  expect([await isDrawnAt(100), await isDrawnAt(300)]).toEqual([false, true]);
  const { width } = await page.locator("#position").boundingBox();
  await page.locator("#position").click({ position: { x: 0.75 * width, y: 20 } });
  await expectText("#clock", "0:01.5 / 0:02.0");
});

test("a preset picks its device's channels, and says so", async () => {
  await open();
  await page.selectOption("#preset", "uma8");
  await drop("board.wav");
  await expectLoaded("board.wav", "uma8");
  await expectText("#channels-hint", "Using channels 1-7 of 8");
});

test("live input is unprocessed, says what is wrong, and is released", async () => {
  await open();
  await page.getByLabel("Live").check();
  await page.evaluate("window.refuses = true");
  await page.getByRole("button", { name: "Connect" }).click();
  await expectText("#input .error", "not allowed to use the microphone");
  await page.evaluate("window.refuses = false");
  await page.getByRole("button", { name: "Connect" }).click();
  await expectText("#input .error", 'but the array "headset7" has 7 microphones');
  const unprocessed = { echoCancellation: false, autoGainControl: false, noiseSuppression: false };
  expect(await page.evaluate(() => window.track.getSettings())).toMatchObject(unprocessed);

  await drop("pair.csv");
  await expectText("#facts", "live input");
  await page.getByRole("button", { name: "Play" }).click();
  await expect.poll(loudestEar, PATIENT).toBeGreaterThan(-60);
  await page.getByRole("radio", { name: "Demo" }).check();
  expect(await page.evaluate(() => window.track.readyState)).toBe("ended");
});
