import { expect, test } from "vitest";
import { playSound } from "../../../scenes/sounds/sounds.js";
import { createRandom } from "../../../src/math/random.js";
import { createRealFft } from "../../../src/signal/transforms/fft.js";

const names = ["bass", "keys", "mallets", "shaker", "organ", "violin", "talker", "claps", "noise", "tone"];

test.each(names.flatMap((name) => [8000, 44_100, 96_000].map((rate) => [name, rate])))(
  "%s at %d Hz has over a fifth of its energy where it can be located, from 300 Hz to 8 kHz",
  (name, sampleRate) => {
    const size = 2 ** Math.ceil(Math.log2(sampleRate));
    const samples = new Float32Array(size);
    playSound(name, { samples, sampleRate, random: createRandom(1) });
    const spectrum = createRealFft(size).forward(samples);
    const indexOf = (hertz) => 2 * Math.round((hertz * size) / sampleRate);
    const energyOf = (part) => part.reduce((sum, value) => sum + value * value, 0);
    // White noise spreads over the whole band, so it is held to its even share.
    const least = name === "noise" ? Math.min(0.2, 7000 / (sampleRate / 2)) : 0.2;
    expect(energyOf(spectrum.subarray(indexOf(300), indexOf(8000))) / energyOf(spectrum)).toBeGreaterThan(least);
  },
);
