import { dot, minus, norm, normalise, ORIGIN, scaled, type Vector } from "../../math/direction.js";
import { legendrePolynomials } from "../../math/legendre.js";
import { multiplySpectra } from "../../signal/convolution.js";
import type { ArrayGeometry, Microphone } from "../geometry.js";
import { directedPartOf, patternTermsOf } from "./pattern.js";
import { scatteringModes } from "./rigid-sphere.js";

/** Metres a second, in air at 20 °C. */
export const SPEED_OF_SOUND = 343;

/**
 * The spectra [microphone][frequency][re, im] of a unit plane wave from a unit direction, relative to the free field
 * at the origin. A delay is exp(−jωτ). The caller owns them.
 */
export type ArrayResponse = (direction: Vector) => Float64Array[];

type MicrophoneResponse = (direction: Vector) => Float64Array;

/** The metres that sound travels in air while it travels one in the array's medium. */
export function airScaleOf({ speedOfSound = SPEED_OF_SOUND }: ArrayGeometry): number {
  return SPEED_OF_SOUND / speedOfSound;
}

/** The array in air that has the same travel times, and so the same response to every plane wave. */
export function inAir(array: ArrayGeometry): ArrayGeometry {
  const scale = airScaleOf(array);
  if (scale === 1) return array;
  const { speedOfSound: _speed, sphereRadius, sphereCentre, microphones, ...rest } = array;
  return {
    ...rest,
    sphereRadius: sphereRadius && scale * sphereRadius,
    sphereCentre: sphereCentre && scaled(sphereCentre, scale),
    microphones: microphones.map((microphone) => ({ ...microphone, position: scaled(microphone.position, scale) })),
  };
}

/** Radians a metre, in air. */
export function wavenumberOf(hertz: number): number {
  return (2 * Math.PI * hertz) / SPEED_OF_SOUND;
}

/** The exact response at `frequencies` (hertz). Where speed matters more than the last digits, use a response table. */
export function responseOf(array: ArrayGeometry, frequencies: ArrayLike<number>): ArrayResponse {
  const { microphones, sphereRadius, sphereCentre = ORIGIN } = inAir(array);
  const wavenumbers = Float64Array.from(frequencies, wavenumberOf);
  const responses = microphones.map((microphone) =>
    sphereRadius === undefined
      ? inFreeAir(microphone, wavenumbers)
      : bySphere(microphone, sphereRadius, sphereCentre, wavenumbers),
  );
  return (direction) => responses.map((response) => response(direction));
}

function inFreeAir(microphone: Microphone, wavenumbers: Float64Array): MicrophoneResponse {
  const terms = patternTermsOf(microphone);
  return (direction) =>
    planeWave(terms.omni + directedPartOf(terms, direction), dot(microphone.position, direction), wavenumbers);
}

function bySphere(
  microphone: Microphone,
  sphereRadius: number,
  centre: Vector,
  wavenumbers: Float64Array,
): MicrophoneResponse {
  const position = minus(microphone.position, centre);
  const { omni: gain } = patternTermsOf(microphone);
  const radius = Math.max(norm(position), sphereRadius);
  const axis = normalise(position);
  const modesByFrequency = Array.from(wavenumbers, (wavenumber) => scatteringModes(sphereRadius, radius, wavenumber));
  const order = modesByFrequency.reduce((highest, modes) => Math.max(highest, modes.length / 2 - 1), 0);
  return (direction) => {
    const cosine = dot(axis, direction);
    const legendre = legendrePolynomials(order, cosine);
    const spectrum = planeWave(1, radius * cosine, wavenumbers);
    for (let index = 0; index < wavenumbers.length; index++) {
      const modes = modesByFrequency[index];
      let re = 0;
      let im = 0;
      for (let n = 0; 2 * n < modes.length; n++) {
        re += modes[2 * n] * legendre[n];
        im += modes[2 * n + 1] * legendre[n];
      }
      spectrum[2 * index] += re;
      spectrum[2 * index + 1] += im;
    }
    const lead = dot(centre, direction);
    const isPlain = gain === 1 && lead === 0;
    return isPlain ? spectrum : multiplySpectra(spectrum, spectrum, planeWave(gain, lead, wavenumbers));
  };
}

/** The spectrum at a point `lead` metres nearer to the source than the origin is. */
function planeWave(gain: number, lead: number, wavenumbers: Float64Array): Float64Array {
  const spectrum = new Float64Array(2 * wavenumbers.length);
  for (let index = 0; index < wavenumbers.length; index++) {
    spectrum[2 * index] = gain * Math.cos(wavenumbers[index] * lead);
    spectrum[2 * index + 1] = gain * Math.sin(wavenumbers[index] * lead);
  }
  return spectrum;
}
