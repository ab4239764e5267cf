import FFT from "fft.js";
import { expect, test } from "vitest";
import { createFourier } from "../../../src/kernels/audio/fourier.js";
import { Workspace } from "../../../src/kernels/workspace.js";
import { createRandom } from "../../../src/math/random.js";
import { counts, forAll, randoms, range, scales } from "../twins.js";

const SIZES = range(11).map((step) => 8 << step);

function relativeError(found, wanted) {
  const error = wanted.reduce((total, value, index) => total + (found[index] - value) ** 2, 0);
  return Math.sqrt(error / wanted.reduce((total, value) => total + value ** 2, 0));
}

function expectSpectra(size, channels, scale, random) {
  const [workspace, hop] = [new Workspace(), size / 2];
  const window = range(size).map(() => random.uniform());
  const halves = range(2).map(() => workspace.floatsFrom(range(channels * hop).map(() => scale * random.normal())));
  const spectra = workspace.series(hop + 1, channels, 3).column(1);
  createFourier(window, workspace).analyse(spectra, halves[0], halves[1]);
  const fft = new FFT(size);
  for (const channel of range(channels)) {
    const frame = window.map((gain, at) => gain * halves[Math.floor(at / hop)].values[channel * hop + (at % hop)]);
    const wanted = fft.createComplexArray();
    fft.transform(wanted, fft.toComplexArray(frame));
    const found = range(size + 2).map((at) => (at % 2 ? spectra.imaginary : spectra.real).get(at >> 1, channel));
    expect(relativeError(found, wanted.slice(0, size + 2))).toBeLessThan(1e-6);
  }
}

test.each(SIZES)("the analysis of %i points matches a float64 FFT for 1 to 9 channels", (size) => {
  for (const index of range(9)) expectSpectra(size, index + 1, 1, createRandom(size + index));
});

test("the analysis is as exact at any scale", () => {
  forAll(
    { step: counts(4, 0), channels: counts(9), scale: scales, random: randoms },
    ({ step, channels, scale, random }) => expectSpectra(8 << step, channels, scale, random),
    20,
  );
});

test.each(SIZES)("sine windows of %i points reconstruct 1 to 9 channels to −120 dB, one hop late", (size) => {
  const [workspace, hop, random] = [new Workspace(), size / 2, createRandom(size)];
  const fourier = createFourier(
    range(size).map((at) => Math.sin((Math.PI * (at + 0.5)) / size)),
    workspace,
  );
  for (let channels = 1; channels <= 9; channels++) {
    const hops = range(3).map(() => workspace.floatsFrom(range(channels * hop).map(() => random.normal())));
    const [spectra, out] = [workspace.matrices(hop + 1, channels), workspace.floats(channels * hop)];
    const synthesise = fourier.createSynthesis(channels);
    for (const at of [1, 2]) {
      fourier.analyse(spectra, hops[at - 1], hops[at]);
      synthesise(out, spectra);
    }
    expect(relativeError(out.values, hops[1].values)).toBeLessThan(1e-6);
  }
});

test("the synthesis of one bin is a cosine with that bin's phase", () => {
  const workspace = new Workspace();
  const synthesise = createFourier(range(32).fill(1), workspace).createSynthesis(1);
  const [spectra, out] = [workspace.matrices(17, 1), workspace.floats(16)];
  spectra.real.set(16 * Math.cos(1), 3);
  spectra.imaginary.set(16 * Math.sin(1), 3);
  synthesise(out, spectra);
  expect(
    relativeError(
      out.values,
      range(16).map((at) => Math.cos((2 * Math.PI * 3 * at) / 32 + 1)),
    ),
  ).toBeLessThan(1e-6);
});

test.each([4, 24])("there is no FFT of %i points", (size) => {
  expect(() => createFourier(range(size), new Workspace())).toThrow(RangeError);
});
