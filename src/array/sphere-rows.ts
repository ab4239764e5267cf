import { multiplyReal } from "../kernels/product.js";
import { LANES, type Matrices } from "../kernels/view.js";
import { Workspace } from "../kernels/workspace.js";
import { legendrePolynomials } from "../math/legendre.js";
import { wavenumberOf } from "./response.js";
import { scatteringModes, scatteringOrderOf } from "./rigid-sphere.js";

/** Rows are spaced for this frequency. Above it the error grows by 24 dB an octave, mostly in the sphere's shadow. */
const ACCURATE_UP_TO_HZ = 20_000;

/** The most that the phase turns between rows, in radians. Halving it doubles the rows and gains 24 dB. */
const PHASE_STEP = 0.85;

/** Keeps the interpolation accurate where the sphere is small against the wavelength. */
const EXTRA_STEPS = 12;

/** More make fewer calls, and take more memory. */
const ROWS_AT_ONCE = 16;

/** The microphones at one distance from a rigid sphere's centre: `steps + 1` rows, evenly spaced from 0 to π. */
export interface Shell {
  /** Metres. */
  readonly radius: number;
  readonly firstRow: number;
  readonly steps: number;
}

/** How many steps of angle a shell needs when its spectra reach `highestHz`. */
export function angleStepsOf(radius: number, highestHz: number): number {
  const kr = wavenumberOf(Math.min(highestHz, ACCURATE_UP_TO_HZ)) * radius;
  return 2 * Math.ceil(((Math.PI * kr) / PHASE_STEP + EXTRA_STEPS) / 2);
}

/** Writes the shells' rows into `spectra` [row][bin][re, im]: the response divided by that of free air. */
export function writeShellRows(
  spectra: Float32Array,
  shells: readonly Shell[],
  sphereRadius: number,
  binHz: number,
  bins: number,
): void {
  const binWavenumber = wavenumberOf(binHz);
  const order = scatteringOrderOf(sphereRadius, (bins - 1) * binWavenumber);
  const workspace = new Workspace();
  const modes = workspace.matrices(bins, order + 1);
  const legendre = workspace.constants(ROWS_AT_ONCE, order + 1, () => 0);
  const scattered = workspace.matrices(bins, ROWS_AT_ONCE);
  const { floats } = workspace.heap;

  for (const { radius, firstRow, steps } of shells) {
    for (let bin = 0; bin < bins; bin++) {
      writeColumn(floats, modes.indexOf(bin), scatteringModes(sphereRadius, radius, bin * binWavenumber));
    }
    for (let first = 0; first <= steps; first += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, steps + 1 - first);
      const cosines = Array.from({ length: count }, (_, row) => Math.cos((Math.PI * (first + row)) / steps));
      for (const [row, cosine] of cosines.entries()) {
        writeShared(floats, legendre.indexOf(0, row), legendrePolynomials(order, cosine));
      }
      multiplyReal(scattered, legendre, modes);
      for (const [row, cosine] of cosines.entries()) {
        writeRow(spectra, 2 * bins * (firstRow + first + row), scattered, row, binWavenumber * radius * cosine);
      }
    }
  }
}

/** Puts [n][re, im] into one bin of a packed column. */
function writeColumn(floats: Float32Array, at: number, values: Float64Array): void {
  for (let index = 0; index < values.length; index++) floats[at + LANES * index] = values[index];
}

/** Puts a row into a matrix that every bin shares. */
function writeShared(floats: Float32Array, at: number, values: Float64Array): void {
  for (let index = 0; index < LANES * values.length; index++) floats[at + index] = values[Math.floor(index / LANES)];
}

/** 1 + scattered / direct, where `binPhase` is the direct wave's lead per bin. */
function writeRow(out: Float32Array, at: number, scattered: Matrices, row: number, binPhase: number): void {
  const { floats } = scattered.heap;
  const turnRe = Math.cos(binPhase);
  const turnIm = Math.sin(binPhase);
  let directRe = 1;
  let directIm = 0;
  for (let bin = 0; bin < scattered.bins; bin++) {
    const from = scattered.indexOf(bin, row);
    out[at + 2 * bin] = 1 + floats[from] * directRe + floats[from + LANES] * directIm;
    out[at + 2 * bin + 1] = floats[from + LANES] * directRe - floats[from] * directIm;
    const turned = directRe * turnRe - directIm * turnIm;
    directIm = directRe * turnIm + directIm * turnRe;
    directRe = turned;
  }
}
