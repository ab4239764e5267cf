import { sphericalBesselJ, sphericalBesselSlope, sphericalBesselY } from "../math/bessel.js";

/** Below this ka the scattered wave is under −180 dB. */
const SMALLEST_KA = 1e-9;

/** Room for four series of Bessel functions. Allocating them for every bin would take longer than filling them. */
let series: Float64Array[] = [];

/** The highest order that scatters more than about −120 dB. It depends on the sphere, not on where one listens. */
export function scatteringOrderOf(sphereRadius: number, wavenumber: number): number {
  const ka = wavenumber * sphereRadius;
  return Math.ceil(ka + 6 * Math.cbrt(ka)) + 3;
}

/**
 * What a rigid sphere adds to a unit plane wave at `radius` ≥ `sphereRadius` (metres), as coefficients [n][re, im] of
 * Pₙ(cos θ), where θ lies between the microphone and the source: −(2n + 1) jⁿ · jₙ′(ka) / hₙ′(ka) · hₙ(kr), with hₙ the
 * Hankel function of the second kind. Empty at 0 Hz.
 */
export function scatteringModes(sphereRadius: number, radius: number, wavenumber: number): Float64Array {
  const ka = wavenumber * sphereRadius;
  if (ka < SMALLEST_KA) return new Float64Array(0);
  const order = scatteringOrderOf(sphereRadius, wavenumber);
  if (!(series[0]?.length > order + 1)) series = [0, 1, 2, 3].map(() => new Float64Array(2 * order + 2));
  const surfaceJ = sphericalBesselJ(order + 1, ka, series[0]);
  const surfaceY = sphericalBesselY(order + 1, ka, series[1]);
  const outerJ = radius === sphereRadius ? surfaceJ : sphericalBesselJ(order, wavenumber * radius, series[2]);
  const outerY = radius === sphereRadius ? surfaceY : sphericalBesselY(order, wavenumber * radius, series[3]);

  const modes = new Float64Array(2 * (order + 1));
  let turnRe = 1;
  let turnIm = 0;
  for (let n = 0; n <= order; n++) {
    const slopeJ = sphericalBesselSlope(surfaceJ, n, ka);
    const slopeY = sphericalBesselSlope(surfaceY, n, ka);
    const scale = (-(2 * n + 1) * slopeJ) / (slopeJ * slopeJ + slopeY * slopeY);
    const re = scale * (outerJ[n] * slopeJ + outerY[n] * slopeY);
    const im = scale * (outerJ[n] * slopeY - outerY[n] * slopeJ);
    modes[2 * n] = re * turnRe - im * turnIm;
    modes[2 * n + 1] = re * turnIm + im * turnRe;
    const turned = -turnIm;
    turnIm = turnRe;
    turnRe = turned;
  }
  return modes;
}
