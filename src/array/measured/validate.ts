import { InputError } from "../../input-error.js";
import { norm } from "../../math/direction.js";
import { HALF_SPACES } from "../geometry.js";
import type { MeasuredArray } from "./measured.js";

const MICROPHONES = { fewest: 2, most: 64 };
export const FEWEST_DIRECTIONS = 3;
const DIRECTIONS = { fewest: FEWEST_DIRECTIONS, most: 200_000 };
const MOST_TAPS = 2 ** 16;
/** In all responses together: 1 GiB. */
const MOST_SAMPLES = 2 ** 28;
const RATES = { lowest: 2000, highest: 768_000 };
/** The most by which stated delays may differ. Sound travels 34 m in that time. */
export const LONGEST_DELAY_SECONDS = 0.1;

export interface MeasuredSize {
  readonly microphoneCount: number;
  readonly directionCount: number;
  readonly taps: number;
}

/** For use before the responses take any memory. */
export function checkMeasuredSize({ microphoneCount, directionCount, taps }: MeasuredSize, label: string): void {
  const check = (count: number, noun: string, fewest: number, most: number): void => {
    if (Number.isInteger(count) && count >= fewest && count <= most) return;
    throw new InputError(
      `${label} has ${count} ${noun}${count === 1 ? "" : "s"}, but a measured array or HRTF set needs from ` +
        `${fewest} to ${most}. Use a set within those limits.`,
    );
  };
  check(microphoneCount, "receiver", MICROPHONES.fewest, MICROPHONES.most);
  check(directionCount, "direction", DIRECTIONS.fewest, DIRECTIONS.most);
  check(taps, "tap", 1, MOST_TAPS);
  if (microphoneCount * directionCount * taps > MOST_SAMPLES) {
    throw new InputError(
      `${label} has ${directionCount} directions × ${microphoneCount} receivers × ${taps} taps, over the limit of ` +
        `${MOST_SAMPLES} samples. Shorten the responses, or keep fewer directions.`,
    );
  }
}

/** Returns `array` itself if it is whole. `label` starts each message. */
export function validateMeasured(array: MeasuredArray, label: string): MeasuredArray {
  const { microphoneCount, directions, taps } = array;
  checkMeasuredSize({ microphoneCount, directionCount: directions?.length, taps }, label);
  const fault = faultOf(array);
  if (fault !== undefined) throw new InputError(`${label}: ${fault}`);
  return array;
}

function faultOf(array: MeasuredArray): string | undefined {
  const { sampleRate, microphoneCount, taps, directions, responses, delays, halfSpace } = array;
  if (!(sampleRate >= RATES.lowest && sampleRate <= RATES.highest)) {
    return `the responses' sample rate is ${sampleRate}, but must be from ${RATES.lowest} to ${RATES.highest} Hz.`;
  }
  if (![undefined, ...HALF_SPACES].includes(halfSpace)) return `"halfSpace" must be one of ${HALF_SPACES.join(", ")}.`;
  const crooked = directions.findIndex((direction) => !(Math.abs(norm(direction) - 1) < 1e-3));
  if (crooked >= 0) return `direction ${crooked + 1} must be a unit vector [x, y, z].`;
  const count = directions.length * microphoneCount;
  if (!(responses instanceof Float32Array) || responses.length !== count * taps) {
    return `"responses" must be a Float32Array of directions × microphones × taps, which is ${count * taps}.`;
  }
  if (delays && (delays.length !== count || !delays.every(Number.isFinite))) {
    return `"delays" must hold ${count} numbers of seconds, one for each response.`;
  }
  const spread = delays ? delays.reduce((a, b) => Math.max(a, b)) - delays.reduce((a, b) => Math.min(a, b)) : 0;
  if (spread > LONGEST_DELAY_SECONDS) {
    return `"delays" differ by ${Number(spread.toPrecision(3))} s, over the limit of ${LONGEST_DELAY_SECONDS} s. Give them in seconds.`;
  }
  let total = 0;
  for (let index = 0; index < count; index++) {
    total += magnitudeOf(responses, index * taps, (index + 1) * taps);
    if (Number.isFinite(total)) continue;
    const place = `receiver ${(index % microphoneCount) + 1} to direction ${Math.floor(index / microphoneCount) + 1}`;
    return `the response of ${place} holds NaN or infinity. Mend that measurement, or leave it out.`;
  }
  return total > 0 ? undefined : "all the responses are silent. Export them again.";
}

/**
 * The sum of the magnitudes from `first` up to `end`. It is 0 for silence, and not finite if any value is not. Two sums
 * need not wait for each other.
 */
export function magnitudeOf(values: Float32Array | Float64Array, first = 0, end = values.length): number {
  const extra = (end - first) % 2;
  let even = extra ? Math.abs(values[first]) : 0;
  let odd = 0;
  for (let at = first + extra; at < end; at += 2) {
    even += Math.abs(values[at]);
    odd += Math.abs(values[at + 1]);
  }
  return even + odd;
}
