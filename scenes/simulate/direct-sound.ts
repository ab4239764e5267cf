import type { ArrayGeometry } from "../../src/array/geometry.js";
import { directionOf, RADIANS_PER_DEGREE } from "../../src/math/direction.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createConvolution } from "../../src/signal/convolution.js";
import { overlapAdd } from "../../src/signal/transforms/overlap-add.js";
import { placeAt } from "../scene/motion.js";
import type { Place, SceneSource } from "../scene/scene.js";
import { type PointResponse, pointResponseOf, proximityResponseOf } from "./near-field.js";
import { idealGainsOf } from "./plane-waves.js";
import type { SampledArray } from "./sampled-array.js";

/** How far a source moves from one exact response to the next. The error between them grows with its square. */
const STEP_DEGREES = 0.7;
/** Samples. Bounds the work on a source that jumps. */
const SHORTEST_STEP = 8;
/** The proximity effect rises without end toward 0 Hz. It levels off below this. */
const PROXIMITY_CORNER_HZ = 5;

/** A source with its sound: the direct pressure at the origin. */
export interface SoundingSource {
  readonly source: SceneSource;
  readonly samples: Float32Array;
}

/** A stretch of a sound that comes from one place. */
interface Piece {
  readonly place: Place;
  readonly start: number;
  readonly samples: Float32Array;
}

/** Adds what the microphones hear of a source. Without a geometry, every source is a plane wave. */
export function recordDirectSound(
  microphones: AudioBlock,
  { source, samples }: SoundingSource,
  array: SampledArray,
  geometry: ArrayGeometry | undefined,
): void {
  const convolve = createConvolution(array.frameLength);
  const record = (sound: Float32Array, response: PointResponse): void => {
    for (const piece of piecesOf({ source, samples: sound }, array)) {
      const spectra = response(directionOf(piece.place), piece.place.distance ?? Infinity);
      convolve(microphones, piece.samples, spectra.map(array.tapsOf), piece.start - array.frameLength / 2);
    }
  };
  if (source.distance === undefined || !geometry) {
    record(samples, array.response);
    return;
  }
  const nearest = (source.path ?? []).reduce(
    (least, { distance = least }) => Math.min(least, distance),
    source.distance,
  );
  record(samples, pointResponseOf(geometry, array.frequencies, nearest));
  if (geometry.microphones.some(({ pattern = "omni" }) => pattern !== "omni")) {
    record(integralOf(samples, array.sampleRate), proximityResponseOf(geometry, array.frequencies));
  }
}

/** Adds a source to ACN/SN3D channels, as a plane wave from its direction however near it is. */
export function encodeDirectSound(ideal: AudioBlock, voice: SoundingSource, array: SampledArray, order: number): void {
  for (const { place, start, samples } of piecesOf(voice, array)) {
    const gains = idealGainsOf(order, directionOf(place));
    for (const [acn, channel] of ideal.entries()) overlapAdd(channel, samples, start, gains[acn]);
  }
}

/** A moving source comes under overlapping triangles that sum to 1, so its response changes with every sample. */
function* piecesOf({ source, samples }: SoundingSource, { sampleRate, frameLength }: SampledArray): Generator<Piece> {
  if (!source.path?.length) {
    yield { place: source, start: 0, samples };
    return;
  }
  const placeOf = (sample: number): Place => placeAt(source, sample / sampleRate);
  for (let start = 0, peak = 0; start < samples.length; ) {
    const place = placeOf(peak);
    let step = frameLength / 2;
    while (step > SHORTEST_STEP && degreesMoved(place, placeOf(peak + step)) > STEP_DEGREES) step /= 2;
    const rise = peak - start;
    const weighted = samples
      .subarray(start, peak + step)
      .map((value, index) => value * (index < rise ? index / rise : 1 - (index - rise) / step));
    yield { place, start, samples: weighted };
    start = peak;
    peak += step;
  }
}

/** A relative change of distance counts as that many radians. */
function degreesMoved(from: Place, to: Place): number {
  const outward = Math.log((to.distance ?? 1) / (from.distance ?? 1)) / RADIANS_PER_DEGREE;
  return Math.hypot(to.azimuth - from.azimuth, to.elevation - from.elevation, outward);
}

/** Over seconds, by the trapezoidal rule. */
function integralOf(samples: Float32Array, sampleRate: number): Float32Array {
  const kept = Math.exp((-2 * Math.PI * PROXIMITY_CORNER_HZ) / sampleRate);
  let sum = 0;
  return samples.map((value) => {
    sum = kept * sum + value;
    return (sum - value / 2) / sampleRate;
  });
}
