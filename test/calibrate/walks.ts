// Recordings of someone who walks around a known device and claps.
import { responseOf } from "../../src/array/response/response.js";
import { directionOf } from "../../src/math/direction.js";
import { createRandom } from "../../src/math/random.js";
import { multiplySpectra } from "../../src/signal/convolution.js";
import { createRealFft } from "../../src/signal/transforms/fft.js";

export const RATE = 16_000;
const SIZE = 512;
const fft = createRealFft(SIZE);
const hertz = Array.from({ length: SIZE / 2 + 1 }, (_, bin) => (bin * RATE) / SIZE);

/** A stop takes a second. */
export const ring = (count, elevation = 0) =>
  Array.from({ length: count }, (_, index) => ({ azimuth: (360 * index) / count, elevation }));

export const planOf = (stops) =>
  stops.map((stop, index) => ({ ...stop, place: `line ${index + 2}`, span: { start: index, end: index + 1 } }));

/**
 * Three claps of unlike loudness and ring at each stop, with an echo off the floor and some off the walls. `alter` may
 * change the spectra [microphone][bin][re, im] with which the device hears a direction.
 */
export function recordWalk(device, stops, alter = (spectra, _direction, _hertz) => spectra) {
  const random = createRandom(3);
  const respond = responseOf(device, hertz);
  const channels = device.microphones.map(() =>
    Float32Array.from({ length: stops.length * RATE }, () => 1e-4 * random.normal()),
  );
  const add = (clap, angles, seconds, gain) => {
    const direction = directionOf(angles);
    for (const [microphone, spectrum] of alter(respond(direction), direction, hertz).entries()) {
      const heard = fft.inverse(multiplySpectra(new Float64Array(clap.length), clap, spectrum));
      for (const [at, sample] of heard.entries())
        channels[microphone][Math.round(seconds * RATE) + at] += gain * sample;
    }
  };
  for (const [index, { azimuth, elevation }] of stops.entries()) {
    for (const seconds of [0.1, 0.3, 0.5].map((each) => index + each)) {
      const [decay, gain] = [20 + 30 * random.uniform(), 0.03 + 0.05 * random.uniform()];
      const clap = fft.forward(
        Array.from({ length: SIZE }, (_, at) => (at < 64 ? 0 : random.normal() * Math.exp((64 - at) / decay))),
      );
      add(clap, { azimuth, elevation }, seconds, gain);
      add(clap, { azimuth, elevation: -60 }, seconds + 0.0045, 0.4 * gain);
      for (let wall = 0; wall < 5; wall++) {
        add(clap, { azimuth: 72 * wall, elevation: 20 }, seconds + 0.012 * (wall + 1), (0.3 * gain) / (wall + 1));
      }
    }
  }
  return channels;
}

export const drawing = {
  microphones: [
    [0.075, 0, 0.03],
    [0.02, 0.075, 0],
    [0.02, -0.075, 0],
    [-0.05, 0.045, 0.03],
    [-0.05, -0.045, -0.03],
  ].map((position) => ({ position })),
};

/** The drawing on a head, with one preamp turned up. */
export const worn = {
  sphereRadius: 0.07,
  microphones: drawing.microphones.map((microphone, index) => ({ ...microphone, gain: index === 1 ? 4 : -1 })),
};
