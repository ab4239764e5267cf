import { legendrePolynomials } from "../math/legendre.js";
import { wavenumberOf } from "./response.js";
import { scatteringModes, scatteringOrderOf } from "./rigid-sphere.js";

/** Rows are spaced for this frequency. Above it the error grows by 24 dB an octave, mostly in the sphere's shadow. */
const ACCURATE_UP_TO_HZ = 20_000;

/** The most that the phase turns between rows, in radians. Halving it doubles the rows and gains 24 dB. */
const PHASE_STEP = 0.85;

/** Keeps the interpolation accurate where the sphere is small against the wavelength. */
const EXTRA_STEPS = 12;

/** The microphones at one distance from a rigid sphere's centre: `steps + 1` rows, evenly spaced from 0 to π. */
export interface Shell {
  /** Metres. */
  readonly radius: number;
  readonly firstRow: number;
  /** Even. */
  readonly steps: number;
}

/** How many steps of angle a shell needs when its spectra reach `highestHz`. */
export function angleStepsOf(radius: number, highestHz: number): number {
  const kr = wavenumberOf(Math.min(highestHz, ACCURATE_UP_TO_HZ)) * radius;
  return 2 * Math.ceil(((Math.PI * kr) / PHASE_STEP + EXTRA_STEPS) / 2);
}

/** Writes a shell's rows into `spectra` [row][bin][re, im]: the response divided by that of free air. */
export function writeShellRows(
  spectra: Float32Array,
  { radius, firstRow, steps }: Shell,
  sphereRadius: number,
  binHz: number,
  bins: number,
): void {
  const binWavenumber = wavenumberOf(binHz);
  const modesByBin = Array.from({ length: bins }, (_, bin) =>
    scatteringModes(sphereRadius, radius, bin * binWavenumber),
  );
  const order = scatteringOrderOf(sphereRadius, (bins - 1) * binWavenumber);
  const rowAt = (step: number): Float32Array =>
    spectra.subarray(2 * bins * (firstRow + step), 2 * bins * (firstRow + step + 1));
  for (let step = 0; step <= steps / 2; step++) {
    const cosine = Math.cos((Math.PI * step) / steps);
    const legendre = legendrePolynomials(order, cosine);
    writeOppositeRows(rowAt(step), rowAt(steps - step), modesByBin, legendre, binWavenumber * radius * cosine);
  }
}

/** The angles θ and π − θ share their sums, as Pₙ(−x) = (−1)ⁿ Pₙ(x). `binPhase` is the direct wave's lead per bin. */
function writeOppositeRows(
  facing: Float32Array,
  opposite: Float32Array,
  modesByBin: readonly Float64Array[],
  legendre: Float64Array,
  binPhase: number,
): void {
  const turnRe = Math.cos(binPhase);
  const turnIm = Math.sin(binPhase);
  let directRe = 1;
  let directIm = 0;
  for (let bin = 0; bin < modesByBin.length; bin++) {
    const modes = modesByBin[bin];
    const count = modes.length >> 1;
    let evenRe = 0;
    let evenIm = 0;
    let oddRe = 0;
    let oddIm = 0;
    for (let n = 0; n < count; n += 2) {
      evenRe += modes[2 * n] * legendre[n];
      evenIm += modes[2 * n + 1] * legendre[n];
      if (n + 1 === count) break;
      oddRe += modes[2 * n + 2] * legendre[n + 1];
      oddIm += modes[2 * n + 3] * legendre[n + 1];
    }
    facing[2 * bin] = 1 + (evenRe + oddRe) * directRe + (evenIm + oddIm) * directIm;
    facing[2 * bin + 1] = (evenIm + oddIm) * directRe - (evenRe + oddRe) * directIm;
    opposite[2 * bin] = 1 + (evenRe - oddRe) * directRe - (evenIm - oddIm) * directIm;
    opposite[2 * bin + 1] = (evenIm - oddIm) * directRe + (evenRe - oddRe) * directIm;
    const turned = directRe * turnRe - directIm * turnIm;
    directIm = directRe * turnIm + directIm * turnRe;
    directRe = turned;
  }
}
