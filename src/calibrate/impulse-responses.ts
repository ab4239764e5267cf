// A fitted device as impulse responses from all around.
import type { ArrayGeometry } from "../array/geometry.js";
import type { MeasuredArray } from "../array/measured/measured.js";
import { responseOf } from "../array/response/response.js";
import { withSide } from "../array/side.js";
import { mirroredGrid } from "../math/mirrored-grid.js";
import { createRealFft } from "../signal/transforms/fft.js";
import type { Device } from "./device.js";
import { FADE_HZ, hertzOf, RATE } from "./sampling.js";
import { meanOf, powerOf } from "./snapshot.js";

/** Pairs of directions, about 6.5° apart. */
const DIRECTION_PAIRS = 450;
/** And for the level in a diffuse field. */
const DIFFUSE_PAIRS = 50;

export function impulseResponsesOf({ model, explained, respond }: Device, drawing: ArrayGeometry): MeasuredArray {
  const hertz = hertzOf(drawing);
  const taps = 2 * (hertz.length - 1);
  const fft = createRealFft(taps);
  const modelled = responseOf(model, hertz);
  const [drawnPowers, modelPowers] = [drawing, model].map((array) => diffusePowersOf(array, hertz));
  const factors = hertz.map((each, bin) => {
    // Claps cannot tell a device's own tone. A body's lift of the treble counts as far as that body has proved true.
    const level = (drawnPowers[bin] / modelPowers[bin]) ** ((1 - explained) / 2);
    const fade = Math.cos((Math.PI / 2) * Math.max(0, (each - FADE_HZ) / (RATE / 2 - FADE_HZ))) ** 2;
    // The alternating sign puts the wave's arrival at the origin in the middle of the taps.
    return (-1) ** bin * level * fade;
  });
  const directions = mirroredGrid(DIRECTION_PAIRS);
  const microphoneCount = model.microphones.length;
  const responses = new Float32Array(directions.length * microphoneCount * taps);
  for (const [index, direction] of directions.entries()) {
    const fitted = respond(direction);
    for (const [microphone, spectrum] of modelled(direction).entries()) {
      spectrum.set(fitted[microphone]);
      const response = fft.inverse(spectrum.map((part, at) => part * factors[at >> 1]));
      responses.set(response, (index * microphoneCount + microphone) * taps);
    }
  }
  // A line or a board that is assumed to face one way still needs that, though its responses are no longer symmetric.
  const { name, halfSpace } = withSide(drawing, undefined);
  return { name, halfSpace, sampleRate: RATE, microphoneCount, taps, directions, responses };
}

function diffusePowersOf(array: ArrayGeometry, hertz: readonly number[]): number[] {
  const responses = mirroredGrid(DIFFUSE_PAIRS).map(responseOf(array, hertz));
  return hertz.map((_, bin) => meanOf(responses.map((spectra) => powerOf(spectra, bin))));
}
