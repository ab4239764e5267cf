import { radiusOf } from "../src/array/extent.js";
import type { ArrayGeometry } from "../src/array/geometry.js";
import { type ArrayResponse, responseOf, SPEED_OF_SOUND } from "../src/array/response.js";

/** The shortest frame. A longer one resolves a diffuse field's coherence more finely, and takes longer to prepare. */
const FRAME_SECONDS = 0.02;

/** How many times sound can cross the array within a frame, so that windows barely touch its delays. */
const CROSSINGS_PER_FRAME = 24;

/** An array's exact response at the bins of one frame. */
export interface SampledArray {
  readonly microphoneCount: number;
  /** Samples; a power of two. */
  readonly frameLength: number;
  /** Hertz, from 0 to half the sample rate. */
  readonly frequencies: Float64Array;
  readonly response: ArrayResponse;
}

export function sampleArray(array: ArrayGeometry, sampleRate: number): SampledArray {
  const seconds = Math.max(FRAME_SECONDS, (CROSSINGS_PER_FRAME * 2 * radiusOf(array)) / SPEED_OF_SOUND);
  const frameLength = 2 ** Math.ceil(Math.log2(seconds * sampleRate));
  const frequencies = Float64Array.from({ length: frameLength / 2 + 1 }, (_, bin) => (bin * sampleRate) / frameLength);
  const response = responseOf(array, frequencies);
  return { microphoneCount: array.microphones.length, frameLength, frequencies, response };
}
