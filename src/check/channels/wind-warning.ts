// Wind buffets each capsule on its own, while sound in the bass reaches all of them much alike.

import type { MicrophoneArray } from "../../array/microphone-array.js";
import { diffuseFieldOf } from "../../array/response/diffuse-field.js";
import { tabulateResponse } from "../../array/response/response-table.js";
import { createSteering } from "../../array/response/steering.js";
import { createFourier } from "../../kernels/audio/fourier.js";
import { sumOfBins } from "../../kernels/gather.js";
import { rowEnergies } from "../../kernels/product.js";
import { type Workspace, withWorkspace } from "../../kernels/workspace.js";
import { fibonacciGrid } from "../../math/grid.js";
import type { Excerpt } from "../excerpt.js";
import { addOuterProduct, powerOf } from "../spectra.js";

/** Below this bin, DC leaks through the window. */
const FIRST_BIN = 2;
/** The top of the band that is judged. Higher takes in more of the voices that hide wind. */
const BASS_HZ = 100;
/** The bass is loud from this mean square, −55 dBFS, and this share of the whole power on. */
const LOUD = { power: 3e-6, share: 0.1 };
/** Wind has less than this share of a diffuse field's squared coherence. More would take reverberation for wind. */
const COHERENCE_SHARE = 0.35;
/** Where a diffuse field has less squared coherence than this, as on a wide array, it cannot be told from wind. */
const LEAST_DIFFUSE_COHERENCE = 0.15;
const LEAST_PIECES = 3;
const DIRECTION_COUNT = 60;

/** `array` has the microphones of the `live` channels. */
export function windWarningOf(excerpt: Excerpt, live: readonly number[], array: MicrophoneArray): string | undefined {
  const bass = withWorkspace((workspace) => loudBassOf(excerpt, live, workspace));
  if (!bass) return undefined;
  const heard = meanCoherenceOf(live.length, (row, column) => {
    const at = 2 * (row * live.length + column);
    return bass[at] ** 2 + bass[at + 1] ** 2;
  });
  if (!(heard < COHERENCE_SHARE)) return undefined;
  const diffuse = withWorkspace((workspace) => diffuseCoherenceOf(array, workspace));
  if (diffuse < LEAST_DIFFUSE_COHERENCE || heard >= COHERENCE_SHARE * diffuse) return undefined;
  return (
    `The bass below ${BASS_HZ} Hz is loud, and unrelated between the microphones, as wind or handling noise is. ` +
    "--high-pass 100 takes most of it out."
  );
}

/** [row][column][re, im]: the covariance of the bass, if it is loud. */
function loudBassOf(
  { pieces, pieceLength, sampleRate }: Excerpt,
  live: readonly number[],
  workspace: Workspace,
): Float64Array | undefined {
  const whole = pieces.filter(([samples]) => samples.length === pieceLength);
  if (whole.length < LEAST_PIECES) return undefined;
  const half = pieceLength / 2;
  const window = Float32Array.from({ length: pieceLength }, (_, n) => Math.sin((Math.PI * n) / pieceLength) ** 2);
  const fourier = createFourier(window, workspace);
  const [earlier, later] = workspace.floats(live.length * pieceLength).split(2);
  const spectra = workspace.matrices(half + 1, live.length);
  const energies = workspace.reals(half + 1);
  const bins = Math.floor((BASS_HZ * pieceLength) / sampleRate) + 1 - FIRST_BIN;
  // [channel][re, im]
  const vector = new Float64Array(2 * live.length);
  const covariance = new Float64Array(2 * live.length ** 2);
  const { real, imaginary, transposed } = spectra;
  let energy = 0;
  for (const piece of whole) {
    for (const [row, channel] of live.entries()) {
      earlier.values.set(piece[channel].subarray(0, half), row * half);
      later.values.set(piece[channel].subarray(half), row * half);
    }
    fourier.analyse(spectra, earlier, later);
    rowEnergies(energies, transposed);
    energy += sumOfBins(energies, FIRST_BIN, half);
    for (let bin = FIRST_BIN; bin < FIRST_BIN + bins; bin++) {
      for (let row = 0; row < live.length; row++) {
        vector[2 * row] = real.get(bin, row);
        vector[2 * row + 1] = imaginary.get(bin, row);
      }
      addOuterProduct(covariance, vector, 0, live.length, 1);
    }
  }
  const bassEnergy = live.reduce((sum, _, row) => sum + powerOf(covariance, live.length, row), 0);
  // Half of a spectrum under a Hann window has 3/16 N² times the mean square.
  const power = bassEnergy / ((3 / 16) * pieceLength ** 2 * whole.length * live.length);
  return power > LOUD.power && bassEnergy > LOUD.share * energy ? covariance : undefined;
}

function diffuseCoherenceOf(array: MicrophoneArray, workspace: Workspace): number {
  const steering = createSteering(tabulateResponse(array, BASS_HZ, 2), workspace);
  const { coherence } = diffuseFieldOf(steering, fibonacciGrid(DIRECTION_COUNT), 0, workspace);
  return meanCoherenceOf(
    coherence.rows,
    (row, column) => coherence.real.get(1, row, column) ** 2 + coherence.imaginary.get(1, row, column) ** 2,
  );
}

/** The squared coherence, as a mean over all pairs, from the squared magnitudes of a covariance. */
function meanCoherenceOf(size: number, squareAt: (row: number, column: number) => number): number {
  let sum = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      sum += squareAt(row, column) / (Math.sqrt(squareAt(row, row) * squareAt(column, column)) || 1);
    }
  }
  return sum / ((size * (size - 1)) / 2);
}
