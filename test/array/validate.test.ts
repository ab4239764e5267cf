import { expect, test } from "vitest";
import { validateArray } from "../../src/array/validate.js";
import { InputError } from "../../src/input-error.js";

const front = { position: [0.1, 0, 0] };
const left = { position: [0, 0.1, 0] };
const pairWith = (second, fields = {}) => ({ ...fields, microphones: [front, second] });

test.each([
  [[front, left], /^mine is \[.*must be an object/],
  [{}, /"microphones" is missing/],
  [{ mics: [front, left] }, /unknown field "mics". Did you mean "microphones"/],
  [pairWith(left, { sphere_radius: 0.1 }), /Did you mean "sphereRadius"/],
  [pairWith({ postion: [0, 0.1, 0] }), /microphone 2 has an unknown field "postion". Did you mean "position"/],
  [pairWith({ ...left, pattern: "cardiod" }), /"pattern" of microphone 2 .* Did you mean "cardioid"/],
  [{ microphones: [front] }, /lists 1. List 2 to 64/],
  [{ microphones: Array(65).fill(front) }, /lists 65/],
  [pairWith({ position: [0, 0.1] }), /"position" of microphone 2 is \[0,0.1\].*three numbers/],
  [pairWith({ position: [0, Number.NaN, 0] }), /y in "position" of microphone 2 is NaN/],
  [pairWith({ position: [0, 42, 0] }), /microphone 2 is 42 m .* divide millimetres by 1000/],
  [pairWith(left, { sphereRadius: 42 }), /"sphereRadius" is 42 m.* divide millimetres/],
  [pairWith(left, { sphereRadius: 0 }), /"sphereRadius" is 0/],
  [pairWith({ position: [0, 0.095, 0] }, { sphereRadius: 0.1 }), /microphone 2 is 5 mm inside/],
  [pairWith({ ...left, pattern: "cardioid" }, { sphereRadius: 0.1 }), /Remove "pattern"/],
  [pairWith({ position: [0, 0, 0], pattern: "cardioid" }), /Give it an "aim"/],
  [pairWith({ ...left, pattern: "cardioid", aim: [0, 0, 0] }), /"aim" of microphone 2 has no length/],
  [pairWith(front), /identical/],
  [pairWith(left, { version: 2, newField: 1 }), /"version" is 2.*Update parambi/],
  [pairWith(left, { format: "parambi-tracks" }), /must be "parambi-array"/],
])("a bad array gets a message that matches $1", (value, message) => {
  expect(() => validateArray(value, "mine")).toThrow(message);
  expect(() => validateArray(value)).toThrow(InputError);
});

test("a microphone slightly inside a sphere passes, and so does a coincident pair with different aims", () => {
  const inside = pairWith({ position: [0, 0.098, 0] }, { sphereRadius: 0.1 });
  const aimed = (aim) => ({ position: [0, 0, 0], pattern: "cardioid", aim });
  const coincident = { microphones: [aimed([1, 1, 0]), aimed([1, -1, 0])] };
  expect(validateArray(inside)).toEqual(inside);
  expect(validateArray(coincident)).toEqual(coincident);
});

test("responses that were sound are refused once their buffer holds NaN", () => {
  const directions = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const array = { sampleRate: 48000, microphoneCount: 2, taps: 1, directions, responses: new Float32Array(6).fill(1) };
  expect(validateArray(array)).toBe(array);
  array.responses[3] = Number.NaN;
  expect(() => validateArray(array)).toThrow(/receiver 2 to direction 2 holds NaN/);
});
