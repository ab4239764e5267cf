// Sound fields whose every property is known.
import { directionOf } from "../../../src/math/direction.js";
import { harmonicsOf, n3dToSn3d } from "../../../src/math/harmonics.js";
import { createRandom } from "../../../src/math/random.js";

export const RATE = 16_000;

/** White, with an RMS of about 1. */
export function noise(seed, length = RATE) {
  const random = createRandom(seed);
  return Float32Array.from({ length }, () => random.normal());
}

export function tone(hertz, length = RATE, phase = 0) {
  return Float32Array.from({ length }, (_, index) => Math.sin((2 * Math.PI * hertz * index) / RATE + phase));
}

export function planeWave(signal, azimuth, elevation = 0, order = 2) {
  const [harmonics] = harmonicsOf(order, [directionOf({ azimuth, elevation })]);
  return Array.from(harmonics, (gain, channel) => signal.map((sample) => sample * gain * n3dToSn3d(channel)));
}

export const scaled = (block, gain) => block.map((channel) => channel.map((sample) => gain * sample));
export const mixed = (a, b) => a.map((channel, index) => channel.map((sample, at) => sample + b[index][at]));
export const joined = (a, b) => a.map((channel, index) => Float32Array.from([...channel, ...b[index]]));
