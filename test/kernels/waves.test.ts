import fc from "fast-check";
import { expect, test } from "vitest";
import { attenuate } from "../../src/kernels/elementwise.js";
import { createWaveEncoder, highestOrderEnergy } from "../../src/kernels/waves.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { orderOfChannel } from "../../src/math/harmonics.js";
import {
  build,
  counts,
  distance,
  forAll,
  load,
  noise,
  norm,
  product,
  randoms,
  range,
  read,
  scaled,
  sum,
} from "./twins.js";

const workspace = new Workspace();

test("waves are added through each vector's own table, alone or as sums and differences", () => {
  const shapes = {
    bins: counts(14),
    order: counts(6, 0),
    directions: counts(7),
    paired: fc.boolean(),
    random: randoms,
  };
  forAll(shapes, ({ bins, order, directions, paired, random }) => {
    const [channels, rows] = [(order + 1) ** 2, paired ? 2 * directions : directions];
    const choices = range(Math.ceil(bins / 4)).map((group) => (2 * group + 1) % 3);
    const encoder = createWaveEncoder({ order, directions, choices, paired }, workspace);
    const table = encoder.harmonics.values.map(random.normal);
    encoder.harmonics.values.set(table);
    const signals = range(bins).map((bin) => scaled(noise(rows, 1, random), bin === 2 || bin >> 2 === 1 ? 0 : 1));
    // The silent vector may have a single number left.
    if (bins > 5) signals[5][Math.floor(rows * random.uniform())][0][random.uniform() < 0.5 ? 0 : 1] = bins % 2;
    const before = range(bins).map(() => noise(channels, 1, random));
    const out = load(workspace, before);
    encoder.add(out, load(workspace, signals));
    for (const bin of range(bins)) {
      const harmonics = build(channels, rows, (channel, row) => {
        const used = !paired || orderOfChannel(channel) % 2 === Math.floor(row / directions);
        return [used ? table[(choices[bin >> 2] * directions + (row % directions)) * channels + channel] : 0, 0];
      });
      const wanted = sum(before[bin], product(harmonics, signals[bin]));
      expect(distance(read(out, bin), wanted)).toBeLessThan(
        1e-6 * (norm(harmonics) * norm(signals[bin]) + norm(wanted)),
      );
    }
  });
});

test("attenuate scales each bin, whether or not its neighbours' gains are 1", () => {
  forAll({ bins: counts(14), rows: counts(5), random: randoms }, ({ bins, rows, random }) => {
    const before = range(bins).map(() => noise(rows, 1, random));
    const gains = range(bins).map(() => (random.uniform() < 0.7 ? 1 : random.uniform()));
    const column = load(workspace, before);
    attenuate(
      column,
      workspace.reals(bins).assign((bin) => gains[bin]),
    );
    for (const bin of range(bins))
      expect(distance(read(column, bin), scaled(before[bin], gains[bin]))).toBeLessThan(1e-6);
  });
});

test("the energy of the loudest order is found, whichever that is", () => {
  forAll({ bins: counts(14), order: counts(7, 0), random: randoms }, ({ bins, order, random }) => {
    const channels = workspace.matrices(bins, (order + 1) ** 2);
    for (const part of [channels.real, channels.imaginary]) {
      part.assign((_, channel) => random.normal() / Math.sqrt(2 * orderOfChannel(channel) + 1));
    }
    const highest = workspace.reals(bins);
    highestOrderEnergy(highest, channels);
    for (const bin of range(bins)) {
      const energies = range(order + 1).fill(0);
      for (const channel of range(channels.rows)) {
        energies[orderOfChannel(channel)] +=
          channels.real.get(bin, channel) ** 2 + channels.imaginary.get(bin, channel) ** 2;
      }
      expect(highest.get(bin) / Math.max(...energies)).toBeCloseTo(1, 5);
    }
  });
});
