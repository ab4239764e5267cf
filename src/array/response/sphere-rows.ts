import { add } from "../../kernels/elementwise.js";
import { multiplyReal } from "../../kernels/product.js";
import { createSpectrumMixer } from "../../kernels/steer.js";
import { LANES } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { legendrePolynomials } from "../../math/legendre.js";
import { SPEED_OF_SOUND, wavenumberOf } from "./response.js";
import { scatteringModes, scatteringOrderOf } from "./rigid-sphere.js";
import { rowLengthOf } from "./spectrum-rows.js";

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

/** Writes the shells' rows into `spectra` (`spectrum-rows.ts`): the response divided by that of free air. */
export function writeShellRows(
  spectra: Float32Array,
  shells: readonly Shell[],
  sphereRadius: number,
  binHz: number,
  bins: number,
  workspace: Workspace,
): void {
  const binWavenumber = wavenumberOf(binHz);
  const order = scatteringOrderOf(sphereRadius, (bins - 1) * binWavenumber);
  const modes = workspace.matrices(bins, order + 1);
  const legendre = workspace.constants(ROWS_AT_ONCE, order + 1);
  const scattered = workspace.matrices(bins, ROWS_AT_ONCE);
  const rows = workspace.series(bins, 1, ROWS_AT_ONCE).transposed;
  const hertz = workspace.reals(bins).assign((bin) => bin * binHz);
  const direct = createSpectrumMixer(scattered, hertz, ROWS_AT_ONCE, workspace);
  const recipe = { delaySeconds: 0, rows: new Int32Array(4), weights: Float64Array.of(1, 0, 0, 0) };
  const rowLength = rowLengthOf(bins);

  for (const { radius, firstRow, steps } of shells) {
    for (let bin = 0; bin < bins; bin++) {
      writeColumn(modes.heap.floats, modes.indexOf(bin), scatteringModes(sphereRadius, radius, bin * binWavenumber));
    }
    for (let first = 0; first <= steps; first += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, steps + 1 - first);
      for (let row = 0; row < count; row++) {
        const cosine = Math.cos((Math.PI * (first + row)) / steps);
        legendre.setSharedRow(row, legendrePolynomials(order, cosine));
        // Dividing by the direct wave takes its lead away.
        recipe.delaySeconds = (radius * cosine) / SPEED_OF_SOUND;
        recipe.rows[0] = row;
        direct.setRecipe(row, recipe);
      }
      multiplyReal(scattered, legendre, modes);
      direct.write(rows, 0, 0, bins);
      add(rows.real, rows.real, 1);
      const from = rows.indexOf(0);
      spectra.set(rows.heap.floats.subarray(from, from + count * rowLength), (firstRow + first) * rowLength);
    }
  }
}

/** Puts [n][re, im] into one bin of a packed column. */
function writeColumn(floats: Float32Array, at: number, values: Float64Array): void {
  for (let index = 0; index < values.length; index++) floats[at + LANES * index] = values[index];
}
