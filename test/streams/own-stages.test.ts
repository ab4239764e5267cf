import { lastValueFrom, map, of, tap, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { simulate } from "../../scenes/simulate/simulate.js";
import { degreesBetween, directionOf } from "../../src/math/direction.js";
import * as parambi from "../../streams/index.js";
import { encodeAsStream } from "./as-stream.js";
import { energyOf, errorDb, join, levelDb, loudestBeam } from "./listening.js";

const { designEncoder, InputError, presets } = parambi;
const operatorsByName = { ...parambi };
const options = { array: presets.headset7, sampleRate: 16000, order: 1 };
const where = { azimuth: -50, elevation: 10 };
const scene = { seconds: 0.4, sources: [{ ...where, sound: "noise" }], diffuse: { directToDiffuseDb: 10 } };
const { microphones } = simulate(scene, options.array, { sampleRate: 16000 });
const whole = encodeAsStream(microphones, options);

const STAGES =
  "transform calibrate lookAhead covariance whiten detectSources locateSources fitPowers formBeams splitAmbience limit combine fallBack istft".split(
    " ",
  );

/** Runs all stages but those `without`, with the operator `own` after the place of `after`. */
async function run({ after, own, without = [], settings = {}, repeats = 1 }) {
  const design = designEncoder({ ...options, ...settings });
  const operators = STAGES.flatMap((name) => [
    ...(without.includes(name) ? [] : [operatorsByName[name](design)]),
    ...(name === after ? [own] : []),
  ]);
  return join(await lastValueFrom(of(...Array(repeats).fill(microphones)).pipe(...operators, toArray())));
}
const supply = (fieldsOf) => map((frame) => ({ ...frame, ...fieldsOf(frame) }));
const scaled = ({ re, im }, gain) => ({ re: re.map((part) => gain * part), im: im.map((part) => gain * part) });
const zeros = (length) => ({ re: new Float32Array(length), im: new Float32Array(length) });
const sourcesAlone = { ambientGain: -Infinity };

describe.each(["parametric", "mccormack"])("in %s", (method) => {
  const settings = { method };
  const plain = encodeAsStream(microphones, { ...options, method });

  test("all the stages in a row are the whole job", async () => {
    expect(errorDb(await run({ settings }), plain)).toBe(-Infinity);
  });

  test.each([
    ["transform", "spectrumAt"],
    ["splitAmbience", "sourceSignalsAt"],
    ["splitAmbience", "ambienceAt"],
    ["limit", "limitAt"],
    ["combine", "encodedAt"],
  ])("what is read after %s as %s can be supplied again", async (after, field) => {
    const own = supply((frame) => ({ [field]: (bin) => frame[field](bin) }));
    expect(errorDb(await run({ after, own, settings }), plain)).toBeLessThan(-100);
  });

  test("the covariance that is read, supplied again, gives nearly the same sound", async () => {
    const own = supply((frame) => ({ covarianceAt: (bin) => frame.covarianceAt(bin) }));
    expect(errorDb(await run({ after: "covariance", own, settings }), plain)).toBeLessThan(-30);
  });

  test.each([
    ["in a new frame", supply(({ probedBins }) => ({ sourceCounts: new Int32Array(probedBins.length) }))],
    ["in place", tap(({ sourceCounts }) => sourceCounts.fill(0))],
  ])("counts of 0 %s mean no source", async (_how, own) => {
    expect(energyOf(await run({ after: "detectSources", own, settings: { method, ...sourcesAlone } }))).toBe(0);
  });
});

describe("a stage of one's own", () => {
  test("decides through the covariance where sources are found", async () => {
    const elsewhere = directionOf({ azimuth: 120, elevation: -20 });
    const own = supply(({ steeringAt }) => ({
      covarianceAt(bin) {
        const { re, im } = steeringAt(bin, elsewhere);
        const outer = (part) => Float32Array.from({ length: 49 }, (_, at) => 1e-5 * part(Math.floor(at / 7), at % 7));
        return {
          re: outer((a, b) => re[a] * re[b] + im[a] * im[b]),
          im: outer((a, b) => im[a] * re[b] - re[a] * im[b]),
        };
      },
    }));
    const encoded = await run({ after: "covariance", without: ["covariance"], own, settings: sourcesAlone });
    expect(degreesBetween(loudestBeam(encoded).direction, elsewhere)).toBeLessThan(5);
  });

  test("can count in place of the detector", async () => {
    const own = supply(({ probedBins }) => ({ sourceCounts: Int32Array.from(probedBins, () => 1) }));
    const encoded = await run({ after: "detectSources", without: ["detectSources"], own, settings: sourcesAlone });
    expect(degreesBetween(loudestBeam(encoded).direction, directionOf(where))).toBeLessThan(3);
  });

  test("can give the sources' signals, which then are what is encoded", async () => {
    const own = supply(({ spectrumAt, directions, bandOf }) => ({
      sourceSignalsAt(bin) {
        const signals = zeros(directions.counts[bandOf(bin)]);
        const { re, im } = spectrumAt(bin);
        [signals.re[0], signals.im[0]] = [re[2], im[2]];
        return signals;
      },
    }));
    const settings = { method: "mccormack", ...sourcesAlone };
    const [w] = await run({ after: "formBeams", without: ["fitPowers", "formBeams"], own, settings });
    expect(errorDb([w], [microphones[2]])).toBeLessThan(-20);
  });

  test("takes no more memory as the stream goes on", async () => {
    const used = [];
    const own = supply((frame) => {
      used.push(frame.workspace.heap.allocate(0));
      return { sourceSignalsAt: (bin) => frame.sourceSignalsAt(bin) };
    });
    await run({ after: "formBeams", own, repeats: 6 });
    expect(used.length).toBeGreaterThan(130);
    expect(used.at(-1)).toBe(used.at(-50));
  });

  test("can give the ambience", async () => {
    const own = supply(() => ({ ambienceAt: () => zeros(4) }));
    const encoded = await run({ after: "splitAmbience", without: ["splitAmbience"], own });
    expect(errorDb(encoded, encodeAsStream(microphones, { ...options, ...sourcesAlone }))).toBeLessThan(-30);
  });

  test.each([
    ["transform", [], ({ spectrumAt }) => ({ spectrumAt: (bin) => scaled(spectrumAt(bin), 0.5) })],
    ["calibrate", [], ({ capsuleGains }) => ({ capsuleGains: capsuleGains.map((gain) => gain / 2) })],
    ["fallBack", [], ({ encodedAt }) => ({ encodedAt: (bin) => scaled(encodedAt(bin), 0.5) })],
    ["limit", ["limit"], () => ({ limitAt: () => 0.5 })],
  ])("can halve the sound after %s", async (after, without, fieldsOf) => {
    expect(levelDb(await run({ after, without, own: supply(fieldsOf) }), whole)).toBeCloseTo(-6, 0);
  });
});

test.each([
  ["covariance", () => ({ covarianceAt: () => zeros(7) }), /covarianceAt gave 7 and 7 numbers.*49/],
  ["covariance", () => ({ covarianceAt: () => ({ ...zeros(49), im: new Float32Array(49).fill(1) }) }), /Hermitian/],
  ["covariance", () => ({ covarianceAt: 5 }), /covarianceAt is not a function/],
  ["covariance", (frame) => (frame.index > 3 ? { covarianceAt: () => zeros(49) } : {}), /covarianceAt.*some frames/],
  ["whiten", () => ({ covarianceAt: () => zeros(49) }), /covarianceAt was changed after whiten/],
  ["whiten", () => ({ eigenvaluesAt: () => new Float32Array(7) }), /eigenvaluesAt can be read, but not replaced/],
  ["lookAhead", () => ({ spectrumAt: () => zeros(7) }), /spectrumAt was changed after lookAhead/],
  ["calibrate", () => ({ capsuleGains: [1, 1] }), /capsuleGains.*7 microphones/],
  ["detectSources", () => ({ sourceCounts: [1] }), /sourceCounts has 1 counts/],
  ["detectSources", ({ sourceCounts }) => ({ sourceCounts: sourceCounts.map(() => 5) }), /sourceCounts\[0\] is 5/],
  ["locateSources", ({ sourceCounts }) => void sourceCounts.fill(0), /sourceCounts was changed after locateSources/],
  ["locateSources", () => ({ directions: {} }), /directions are needed/],
  ["formBeams", ({ directions }) => void directions.counts.fill(0), /directions was changed after fitPowers/],
  ["formBeams", () => ({ sourcePower: () => 0 }), /sourcePower can be read.*sourceSignalsAt/],
  ["splitAmbience", () => ({ ambienceAt: () => scaled(zeros(4), Number.NaN) }), /ambienceAt gave NaN/],
  ["limit", () => ({ limitAt: () => -1 }), /limitAt gave -1/],
  ["whiten", ({ eigenvaluesAt }) => void eigenvaluesAt(1000), /eigenvaluesAt was asked for bin 1000/],
])("a fault after %s is refused by name (%#)", async (after, fieldsOf, message) => {
  const error = await run({ after, own: supply(fieldsOf) }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each(STAGES.slice(1, -1))("a pipeline without %s says so", async (name) => {
  await expect(run({ without: [name] })).rejects.toThrow(`${name} is missing`);
});

test("a frame that was not passed on whole is refused", async () => {
  const own = map(({ covarianceAt }) => ({ covarianceAt }));
  await expect(run({ after: "covariance", own })).rejects.toThrow(/\.\.\.frame/);
});

describe("the settings of the analysis", () => {
  test.each([
    { window: 0.004 },
    { window: 0.1 },
    { covarianceReach: 0.005 },
    { covarianceReach: 0.5 },
    { loading: 1e-5 },
    { loading: 1 },
    { mostSources: 1 },
    { mostSources: 6 },
  ])("%o changes the sound, and keeps the source in its place", (settings) => {
    // Among seven microphones SORTE finds four sources at most, and the published method goes by it alone.
    for (const method of settings.mostSources > 4 ? ["parametric"] : ["parametric", "mccormack"]) {
      const encoded = encodeAsStream(microphones, { ...options, method, ...settings });
      expect(errorDb(encoded, encodeAsStream(microphones, { ...options, method }))).toBeGreaterThan(-60);
      expect(degreesBetween(loudestBeam(encoded).direction, directionOf(where))).toBeLessThan(10);
    }
  });

  test.each([
    [{ window: 1 }, /window is 1.*0.004 to 0.1/],
    [{ mostSources: 7 }, /7 microphones can part 6/],
    [{ mostSources: 4, covarianceReach: 0.005 }, /lengthen the covariance reach/],
    [{ method: "asm", loading: 0.1 }, /does not apply/],
  ])("%o is refused", (settings, message) => {
    expect(() => designEncoder({ ...options, ...settings })).toThrow(message);
  });
});
