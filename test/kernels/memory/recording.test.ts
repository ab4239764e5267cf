import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { simulate } from "../../../scenes/index.js";
import { add, times } from "../../../src/kernels/elementwise.js";
import { recorded } from "../../../src/kernels/memory/recording.js";
import { Workspace } from "../../../src/kernels/workspace.js";
import { encodeAll, presets } from "../../../streams/index.js";

const RECORDING = "../../../src/kernels/memory/recording.js";

/** The library once more, with chains that are called each time. Test files share their modules, so it is set apart. */
async function loadWithoutRecording() {
  const passOn = vi.fn((_workspace, chain) => chain);
  vi.resetModules();
  vi.doMock(RECORDING, () => ({ recorded: passOn }));
  const library = await import("../../../streams/index.js");
  vi.doUnmock(RECORDING);
  vi.resetModules();
  return { library, passOn };
}
const plain = await loadWithoutRecording();

test("a chain runs once for each set of arguments, and has its effect on every call, also inside another", () => {
  const workspace = new Workspace();
  const [a, b] = [0, 1].map(() => workspace.reals(5));
  let runs = 0;
  const inner = recorded(workspace, (values, step) => {
    runs++;
    times(values, values, 2);
    add(values, values, step);
  });
  const outer = recorded(workspace, () => {
    inner(a, 1);
    inner(b, 3);
    inner(a, 10);
  });
  outer();
  add(b, b, 100);
  outer();
  inner(a, 1);
  expect([a.get(4), b.get(4), runs]).toEqual([121, 209, 3]);
});

test("after a chain has thrown, kernels run again", () => {
  const workspace = new Workspace();
  const [one, two] = [1, 2].map((rows) => workspace.reals(4, rows));
  expect(recorded(workspace, () => add(one, two, 1))).toThrow(RangeError);
  add(one, one, 1);
  expect(one.get(0)).toBe(1);
});

const line = { microphones: [-0.03, -0.01, 0.01, 0.03].map((y) => ({ position: [0, y, 0] })) };

// A number that changes, but was taken into a recorded chain, would show here.
test.each([
  ["a line on a body", line, { ...line, sphereRadius: 0.04, sphereCentre: [-0.041, 0, 0] }, {}],
  ["a wrong drawing, live", presets.circle8, { ...presets.circle8, sphereRadius: 0.045 }, { lookahead: 0 }],
  ["a fallback", presets.tetra4, presets.tetra4, { fallback: "asm", fallbackBands: [{ high: 500 }] }],
  [
    "the learnt encoder",
    presets.circle8,
    presets.circle8,
    { method: "neural", model: readFileSync("models/circle8.safetensors") },
  ],
])("%s sounds the same to the bit with its chains replayed as with them called", (_, array, real, options) => {
  const target = { sampleRate: 16_000, order: 2 };
  const scene = {
    seconds: 1.5,
    sources: [
      { sound: "talker", azimuth: 30, elevation: 0 },
      { sound: "keys", azimuth: -70, elevation: 20 },
    ],
    diffuse: { directToDiffuseDb: 15 },
  };
  const { microphones } = simulate(scene, real, target);
  plain.passOn.mockClear();
  const [replayed, called] = [encodeAll, plain.library.encodeAll].map((encode) =>
    Buffer.concat(
      encode(microphones, { ...target, array, ...options }).map((samples) => Buffer.from(samples.slice().buffer)),
    ),
  );
  expect(plain.passOn).toHaveBeenCalled();
  expect(replayed.some(Boolean)).toBe(true);
  expect(replayed.equals(called)).toBe(true);
});
