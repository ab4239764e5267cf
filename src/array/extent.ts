import { minus, norm, ORIGIN, plus, scaled, type Vector } from "../math/direction.js";
import { surveyOf } from "./measured/survey.js";
import { isMeasured, type MicrophoneArray, microphoneCountOf } from "./microphone-array.js";
import { inAir, SPEED_OF_SOUND } from "./response/response.js";

/** Metres. For a measured array, where its arrival times put the microphones: on a body, farther out than they are. */
export function positionsOf(array: MicrophoneArray): Vector[] {
  if (!isMeasured(array)) return array.microphones.map(({ position }) => position);
  const { leads } = surveyOf(array);
  return leads.map(([x, y, z]) => [x * SPEED_OF_SOUND, y * SPEED_OF_SOUND, z * SPEED_OF_SOUND]);
}

/** The largest distance of a microphone from the origin, in metres. */
export function radiusOf(array: MicrophoneArray): number {
  return Math.max(...positionsOf(array).map(norm));
}

/** The same for an array in air with the same travel times. Whatever is tuned to an array's size goes by this. */
export function radiusInAirOf(array: MicrophoneArray): number {
  return radiusOf(isMeasured(array) ? array : inAir(array));
}

/**
 * Roughly where spatial aliasing sets in: c N / (2π r), the frequency at which kr = N. N is the order that Q
 * microphones can resolve, ⌊√Q⌋ − 1, but at least 2, since first order holds until the second is as strong. r is
 * measured from the array's own centre, wherever its origin is. Infinite for coincident microphones.
 */
export function aliasingHzOf(array: MicrophoneArray): number {
  const equivalent = isMeasured(array) ? array : inAir(array);
  const positions = positionsOf(equivalent);
  const hasSphere = !isMeasured(equivalent) && equivalent.sphereRadius !== undefined;
  const centre = hasSphere ? (equivalent.sphereCentre ?? ORIGIN) : centroidOf(positions);
  const radius = Math.max(...positions.map((position) => norm(minus(position, centre))));
  return aliasingHzFor(microphoneCountOf(array), radius);
}

/** The same from the number of microphones and a radius in metres. */
export function aliasingHzFor(microphones: number, radius: number): number {
  const order = Math.max(2, Math.floor(Math.sqrt(microphones)) - 1);
  return (SPEED_OF_SOUND * order) / (2 * Math.PI * radius);
}

export function centroidOf(positions: readonly Vector[]): Vector {
  return scaled(positions.reduce(plus), 1 / positions.length);
}
