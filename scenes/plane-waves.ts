import type { Vector } from "../src/math/direction.js";
import { harmonicsOf, n3dToSn3d } from "../src/math/harmonics.js";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { overlapAdd } from "./overlap-add.js";
import { createRealFft } from "./real-fft.js";
import type { SampledArray } from "./sampled-array.js";

/** The convolution's transform, in impulse response lengths. */
const TRANSFORM_FRAMES = 4;

export interface PlaneWave {
  readonly direction: Vector;
  /** The free-field pressure at the origin. */
  readonly samples: Float32Array;
}

/** Adds what the array hears of `waves` to `microphones`, by overlap-add convolution. */
export function recordPlaneWaves(microphones: AudioBlock, waves: readonly PlaneWave[], array: SampledArray): void {
  const size = TRANSFORM_FRAMES * array.frameLength;
  const hop = size - array.frameLength;
  const fft = createRealFft(size);
  const filters = waves.map(({ direction }) => impulseResponsesOf(array, direction).map(fft.forward));
  const sum = new Float64Array(size + 2);
  for (let start = 0; start < microphones[0].length; start += hop) {
    const spectra = waves.map(({ samples }) => fft.forward(samples.subarray(start, start + hop)));
    for (const [microphone, channel] of microphones.entries()) {
      sum.fill(0);
      for (const [wave, spectrum] of spectra.entries()) addProduct(sum, spectrum, filters[wave][microphone]);
      overlapAdd(channel, fft.inverse(sum), start - array.frameLength / 2);
    }
  }
}

/** Adds `waves` to `ideal`, which is ACN/SN3D of the given order. */
export function encodePlaneWaves(ideal: AudioBlock, waves: readonly PlaneWave[], order: number): void {
  for (const { direction, samples } of waves) {
    const gains = idealGainsOf(order, direction);
    for (const [acn, channel] of ideal.entries()) {
      const gain = gains[acn];
      for (let index = 0; index < channel.length; index++) channel[index] += gain * samples[index];
    }
  }
}

/** The ACN/SN3D gains of a plane wave. */
export function idealGainsOf(order: number, direction: Vector): Float64Array {
  return harmonicsOf(order, [direction])[0].map((harmonic, acn) => harmonic * n3dToSn3d(acn));
}

/** [microphone][tap], with the origin's arrival in the middle. The fades keep the error close to half the rate. */
function impulseResponsesOf({ frameLength, response }: SampledArray, direction: Vector): Float64Array[] {
  const fft = createRealFft(frameLength);
  return response(direction).map((spectrum) => {
    const circular = fft.inverse(spectrum);
    return Float64Array.from({ length: frameLength }, (_, tap) => {
      const fade = Math.min(1, (4 * Math.min(tap, frameLength - tap)) / frameLength);
      return circular[(tap + frameLength / 2) % frameLength] * Math.sin((Math.PI / 2) * fade) ** 2;
    });
  });
}

function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let re = 0; re < sum.length; re += 2) {
    sum[re] += a[re] * b[re] - a[re + 1] * b[re + 1];
    sum[re + 1] += a[re] * b[re + 1] + a[re + 1] * b[re];
  }
}
