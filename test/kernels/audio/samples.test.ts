import fc from "fast-check";
import { expect, test } from "vitest";
import {
  copyBelow,
  createRows,
  createWidener,
  deinterleave,
  interleave,
  interleavedLength,
} from "../../../src/kernels/audio/samples.js";
import { Workspace } from "../../../src/kernels/workspace.js";
import { build, counts, forAll, randoms, range } from "../twins.js";

test("interleaving gives the frames and their peak whatever was there before, and deinterleaving undoes it", () => {
  forAll({ channels: counts(11), frames: counts(21), random: randoms }, ({ channels, frames, random }) => {
    const twin = build(frames, channels, () => Math.fround(random.normal()));
    const workspace = new Workspace();
    const [rows, back] = [0, 1].map(() => createRows(channels, 21, workspace));
    const out = workspace.floats(interleavedLength(channels, frames));
    const columns = range(channels).map((channel) => twin.map((frame) => frame[channel]));
    for (const channel of range(channels)) rows.channels[channel].values.fill(99).set(columns[channel]);
    expect(interleave(out, 0, rows, frames)).toBe(Math.max(...twin.flat().map(Math.abs)));
    expect([...out.values.subarray(0, channels * frames)]).toEqual(twin.flat());
    deinterleave(back, out, frames);
    expect(back.channels.map(({ values }) => [...values.subarray(0, frames)])).toEqual(columns);
    expect(() => interleave(out, 1, rows, frames)).toThrow(RangeError);
  });
});

test("packed integers and floats of either byte order widen to their values", () => {
  const given = {
    width: counts(4),
    littleEndian: fc.boolean(),
    float: fc.boolean(),
    count: counts(12),
    random: randoms,
  };
  forAll(given, ({ width, littleEndian, float, count, random }) => {
    const isFloat = float && width === 4;
    const order = littleEndian ? "LE" : "BE";
    const workspace = new Workspace();
    const widen = createWidener({ isFloat, bytesPerSample: width, littleEndian }, workspace);
    const [out, packed] = [workspace.floats(12), workspace.floats(12)];
    const bytes = Buffer.from(packed.values.buffer, packed.address, 48);
    const twin = range(count).map((n) => {
      const fullScale = 2 ** (8 * width - 1);
      const integer = Math.floor(Math.tanh(random.normal()) * fullScale);
      if (isFloat) bytes[`writeFloat${order}`](integer / fullScale, 4 * n);
      else if (width === 1) bytes[n] = integer + 128;
      else bytes[`writeInt${order}`](integer, n * width, width);
      return Math.fround(integer / fullScale);
    });
    widen(out, packed, count);
    expect([...out.values.subarray(0, count)]).toEqual(twin);
  });
});

test("a copy silences and counts what is not below the limit, and touches nothing else", () => {
  const values = fc.array(fc.constantFrom(0.5, -3, 8, -9, NaN, Infinity, -Infinity), { maxLength: 19, size: "max" });
  forAll({ values, at: counts(5, 0) }, ({ values, at }) => {
    const workspace = new Workspace();
    const source = workspace.floatsFrom([7, ...values]);
    const out = workspace.floatsFrom(range(25).map(() => 1));
    const twin = values.map((value) => (Math.abs(value) < 8 ? value : 0));
    expect(copyBelow(out, at, source, 1, values.length, 8)).toBe(twin.filter((value) => value === 0).length);
    expect([...out.values]).toEqual(range(25).map((n) => twin[n - at] ?? 1));
  });
});
