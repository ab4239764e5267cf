// Gayer et al. 2025, section 4: the trade between Ambisonic and binaural error on glasses (Fig 2).

import { ambisonicError, type SquaredError } from "../scenes/metrics/squared-error.js";
import { simulate } from "../scenes/simulate/simulate.js";
import type { ArrayGeometry } from "../src/array/geometry.js";
import type { MeasuredArray } from "../src/array/measured/measured.js";
import { presets } from "../src/array/presets/presets.js";
import { responseOf } from "../src/array/response/response.js";
import { fibonacciGrid } from "../src/math/grid.js";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { createRealFft } from "../src/signal/transforms/fft.js";
import { binaural, designBinaural } from "../streams/binaural.js";
import { encodeAll } from "../streams/encode.js";
import { runWhole } from "../streams/push.js";
import type { Experiment, Table } from "./experiment.js";
import { errorNear } from "./nearest-band.js";

const SAMPLE_RATE = 16_000;
const ORDER = 1;
const HERTZ = [125, 250, 500, 1000, 2000, 4000];

/** Section 4.1: the ears are at ±90° on the sphere that carries the microphones. */
const HEAD: ArrayGeometry = { sphereRadius: 0.1, microphones: [{ position: [0, 0.1, 0] }, { position: [0, -0.1, 0] }] };
/** Of the head's impulse responses. More follow the sphere more closely, and take longer. */
const HRTF_SIZE = { taps: 128, directions: 1000 };

export const gayer: Experiment = ({ smoke }) => {
  const array = presets.glasses5;
  const hrtf = hrtfOf(HEAD);
  // A diffuse field weighs all directions alike, as the norms of eqs 24-26 do. The ears record it with the glasses.
  const { microphones: recorded, ideal } = simulate(
    { seconds: smoke ? 0.5 : 20, sources: [], diffuse: { levelDb: -30 } },
    { ...HEAD, microphones: [...HEAD.microphones, ...array.microphones] },
    { sampleRate: SAMPLE_RATE, order: ORDER },
  );
  const [leftEar, , ...microphones] = recorded;
  const shared = { array, sampleRate: SAMPLE_RATE, hrtf };
  const [ambisonic, joint, forEars] = [1, 0.5, 0].map((alpha) =>
    encodeAll(microphones, { ...shared, order: ORDER, method: "asm-bsm", alpha }),
  );
  const encodings = Object.entries({
    "α = 1": ambisonic,
    "α = 0.5": joint,
    "α = 0.5, blended as in eq 23": ambisonic.map((channel, at) =>
      channel.map((sample, index) => (sample + forEars[at][index]) / 2),
    ),
    "α = 0": forEars,
  });
  // The head is symmetric, so one ear stands for both; and one channel's error is that of AmbiX of order 0.
  const earError = (left: Float32Array): SquaredError => ambisonicError([leftEar], [left], SAMPLE_RATE);
  return [
    tableOf(
      "Fig 2: Ambisonic error in dB, over the four channels (eq 24).",
      encodings.map(([name, ambix]) => [name, ambisonicError(ideal, ambix, SAMPLE_RATE)]),
    ),
    tableOf("Fig 2: binaural error in dB (eqs 25-26).", [
      ...encodings.map(([name, ambix]) => [name, earError(leftEarOf(ambix, hrtf))] as const),
      ["`bsm`", earError(encodeAll(microphones, { ...shared, method: "bsm" })[0])],
    ]),
  ];
};

function tableOf(caption: string, errors: readonly (readonly [string, SquaredError])[]): Table {
  return {
    caption,
    columns: ["encoder", ...HERTZ.map((hertz) => `${hertz} Hz`)],
    rows: errors.map(([name, error]) => [name, ...HERTZ.map((hertz) => errorNear(error, hertz).toFixed(1))]),
  };
}

function leftEarOf(ambix: AudioBlock, hrtf: MeasuredArray): Float32Array {
  const decoder = designBinaural({ order: ORDER, sampleRate: SAMPLE_RATE, hrtf });
  return runWhole(ambix, binaural(decoder, { aligned: true }), 2)[0];
}

/** The head's exact responses, each in the middle of its taps. */
function hrtfOf(head: ArrayGeometry): MeasuredArray {
  const { taps } = HRTF_SIZE;
  const directions = fibonacciGrid(HRTF_SIZE.directions);
  const respond = responseOf(
    head,
    Array.from({ length: taps / 2 + 1 }, (_, bin) => (bin * SAMPLE_RATE) / taps),
  );
  const fft = createRealFft(taps);
  const responses = directions.flatMap(respond).flatMap((spectrum) => {
    const response = fft.inverse(spectrum);
    return [...response.subarray(taps / 2), ...response.subarray(0, taps / 2)];
  });
  return { sampleRate: SAMPLE_RATE, microphoneCount: 2, taps, directions, responses: Float32Array.from(responses) };
}
