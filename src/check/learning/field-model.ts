// How likely an array makes the tiles. A tile x is one plane wave a in a diffuse field D, at any level: an angular
// Gaussian with the covariance R = ρ a aᴴ + D + ε I (Tyler 1987). The standing pattern of a note in a hall is a
// likely draw from D, so it needs no other gains or body to explain it. All tiles share the directions' odds.
import type { MicrophoneArray } from "../../array/microphone-array.js";
import { tabulateResponse } from "../../array/response/response-table.js";
import { createSteering } from "../../array/response/steering.js";
import { add, atLeast, divide, inverseRoot, scale, sumRows, times } from "../../kernels/elementwise.js";
import { decompose } from "../../kernels/hermitian.js";
import { multiply, multiplyHermitian, rowEnergies } from "../../kernels/product.js";
import { createLikelihoods } from "../../kernels/tables/likelihoods.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Vector } from "../../math/direction.js";
import { fibonacciGrid } from "../../math/grid.js";
import { type Mixture, mixtureOf } from "./mixture.js";
import { type Onsets, TILES_PER_BAND } from "./onsets.js";

/** Directions about 16° apart. */
export const GRID: readonly Vector[] = fibonacciGrid(160);
const TINY = 1e-30;
/** Eigenvalues under this share of the largest are lost under the least loading anyway. */
const EIGEN_TOLERANCE = 1e-5;

export interface FieldModel {
  /** Replaces the grid by as many other directions. */
  aim(directions: readonly Vector[]): void;
  /** `gains` [microphone] are amplitudes, and `loading` is ε as a share of D's mean. */
  explain(gains: ArrayLike<number>, loading: number, weights: Float64Array): Mixture;
  /** [band × slot] for the last explanation: one over the number of tiles in the band that show the same pattern. */
  novelties(): Float64Array;
  trimMisfitOf(mixture: Mixture): TrimMisfit;
}

/** Further trims u of the microphones leave the misfit uᵀ Q u − 2 Σ counts ln u. */
export interface TrimMisfit {
  /** [row][column]: Q = size · Σ Re(Xᴴ R⁻¹ X) / (xᴴ R⁻¹ x), with X = diag x. */
  readonly curvature: Float64Array;
  /** [microphone]: what its row of Q sums to, on average, where the gains are right. */
  readonly counts: Float64Array;
}

export function createFieldModel(onsets: Onsets, array: MicrophoneArray, workspace: Workspace): FieldModel {
  const { binHz, bins, tiles } = onsets;
  const bands = bins.length;
  const table = tabulateResponse(array, binHz, bins[bands - 1] + 1);
  const size = table.microphoneCount;
  const steering = createSteering(table, workspace, bins);
  const matrices = (columns: number, count: number): Matrices[] =>
    Array.from({ length: count }, () => workspace.matrices(bands, size, columns));
  const [responses, rotated, waves] = matrices(GRID.length, 3);
  const [heard, trimmed, whitened, chosen, beams, weighted] = matrices(TILES_PER_BAND, 6);
  const [diffuse, basis, whitening, inverse, covariance, direct] = matrices(size, 6);
  const [values, roots] = [0, 1].map(() => workspace.reals(bands, size));
  const [energies, rawEnergies, factors, repeats] = [0, 1, 2, 3].map(() => workspace.reals(bands, TILES_PER_BAND));
  const waveEnergies = workspace.reals(bands, GRID.length);
  const meanValue = workspace.reals(bands);
  const trims = workspace.reals(bands, size);
  const matches = workspace.matrices(bands, TILES_PER_BAND, GRID.length);
  const likenesses = workspace.matrices(bands, TILES_PER_BAND, TILES_PER_BAND);
  const [squares, imaginarySquares, fourths] = [0, 1, 2].map(() =>
    workspace.reals(bands, TILES_PER_BAND, TILES_PER_BAND),
  );
  const likelihoods = createLikelihoods(matches, workspace);

  heard.real.assign((band, row, slot) => tiles[band][slot]?.[2 * row] ?? 0);
  heard.imaginary.assign((band, row, slot) => tiles[band][slot]?.[2 * row + 1] ?? 0);
  toUnitColumns(heard, heard, energies, factors);
  for (const [index, direction] of GRID.entries()) steering.write(responses, index, direction);
  multiplyHermitian(diffuse, responses, responses.adjoint);
  decompose(values, basis, diffuse, EIGEN_TOLERANCE);
  sumRows(meanValue, values.transposed, 1 / size);
  atLeast(meanValue, meanValue, TINY);
  atLeast(values, values, 0);
  divide(values, values, meanValue);
  multiply(rotated, basis, responses);

  return {
    aim(directions) {
      for (const [index, direction] of directions.entries()) steering.write(responses, index, direction);
      multiply(rotated, basis, responses);
    },
    explain(gains, loading, weights) {
      add(roots, values, loading);
      inverseRoot(roots, roots, TINY);
      scale(whitening, basis, roots);
      scale(waves, rotated, roots);
      toUnitColumns(waves, waves, waveEnergies, waveEnergies);
      trims.assign((_, row) => 1 / gains[row]);
      scale(trimmed, heard, trims);
      rowEnergies(rawEnergies, trimmed.transposed);
      multiply(whitened, whitening, trimmed);
      toUnitColumns(whitened, whitened, energies, factors);
      multiply(matches, whitened.adjoint, waves);

      const [asDiffuse, asNoise] = [0, 1].map(() => new Float64Array(weights.length));
      for (let band = 0; band < bands; band++) {
        const logDeterminant = -2 * roots.valuesOf(band).reduce((sum, root) => sum + Math.log(root), 0);
        for (let slot = 0; slot < tiles[band].length; slot++) {
          asDiffuse[band * TILES_PER_BAND + slot] = -logDeterminant - size * Math.log(energies.get(band, slot));
          asNoise[band * TILES_PER_BAND + slot] = -size * Math.log(rawEnergies.get(band, slot));
        }
      }
      return mixtureOf({ size, matches, asDiffuse, asNoise, weights, likelihoods });
    },
    novelties() {
      multiply(likenesses, whitened.adjoint, whitened);
      times(squares, likenesses.real, likenesses.real);
      times(imaginarySquares, likenesses.imaginary, likenesses.imaginary);
      add(squares, squares, imaginarySquares);
      times(fourths, squares, squares);
      sumRows(repeats, fourths, fourths);
      const novelties = new Float64Array(bands * TILES_PER_BAND);
      for (const [band, { length }] of tiles.entries()) {
        for (let slot = 0; slot < length; slot++) novelties[band * TILES_PER_BAND + slot] = 1 / repeats.get(band, slot);
      }
      return novelties;
    },
    // With a whitened wave ā of unit length, R⁻¹ = Wᴴ (I − β ā āᴴ) W.
    trimMisfitOf({ directions, soundWeights, fieldWeights, waveWeights, excesses }) {
      const weigh = (weights: Float64Array): Reals =>
        factors.assign((band, slot) =>
          Math.sqrt(weights[band * TILES_PER_BAND + slot] / (energies.get(band, slot) + TINY)),
        ).transposed;
      gatherColumns(chosen, waves, directions);
      multiply(beams, whitening.adjoint, chosen);
      // A wave that is cleaner than R expects would pull on the gains, by each microphone's part in its beam.
      gatherColumns(chosen, responses, directions);
      conjugateTimes(chosen, beams);
      const counts = new Float64Array(size);
      for (const [tile, excess] of excesses.entries()) {
        const [band, slot] = [Math.floor(tile / TILES_PER_BAND), tile % TILES_PER_BAND];
        const factor = waveEnergies.get(band, directions[tile]);
        for (let row = 0; row < size; row++) {
          const part = factor * chosen.real.get(band, row, slot);
          counts[row] += soundWeights[tile] + (excess * size * (size * part - 1)) / (size - 1);
        }
      }
      conjugateTimes(beams, trimmed);
      scale(weighted, beams, weigh(waveWeights));
      multiplyHermitian(direct, weighted, weighted.adjoint);
      scale(weighted, trimmed, weigh(fieldWeights));
      multiplyHermitian(covariance, weighted, weighted.adjoint);
      multiplyHermitian(inverse, whitening.adjoint, whitening);
      conjugateTimes(inverse, covariance);
      const { floats } = workspace.heap;
      const curvature = new Float64Array(size * size);
      for (let band = 0; band < bands; band++) {
        const [field, wave] = [inverse.indexOf(band), direct.indexOf(band)];
        for (let at = 0; at < curvature.length; at++) {
          curvature[at] += size * (floats[field + 2 * LANES * at] - floats[wave + 2 * LANES * at]);
        }
      }
      return { curvature, counts };
    },
  };
}

function toUnitColumns(out: Matrices, columns: Matrices, energies: Reals, factors: Reals): void {
  rowEnergies(energies, columns.transposed);
  inverseRoot(factors, energies, TINY);
  scale(out, columns, factors.transposed);
}

/** Column `slot` of `out` takes the column `columns[band × slot]` of `from`. */
function gatherColumns(out: Matrices, from: Matrices, columns: Int32Array): void {
  const { floats } = out.heap;
  for (let tile = 0; tile < columns.length; tile++) {
    const band = Math.floor(tile / out.columns);
    let [to, at] = [out.indexOf(band, 0, tile % out.columns), from.indexOf(band, 0, columns[tile])];
    for (let row = 0; row < out.rows; row++, to += out.layout.rowStride, at += from.layout.rowStride) {
      floats[to] = floats[at];
      floats[to + LANES] = floats[at + LANES];
    }
  }
}

/** a = a* b, element by element, for packed matrices. */
function conjugateTimes(a: Matrices, b: Matrices): void {
  const { floats } = a.heap;
  const apart = b.indexOf(0) - a.indexOf(0);
  for (let band = 0; band < a.bins; band++) {
    for (let at = a.indexOf(band), left = a.rows * a.columns; left > 0; left--, at += 2 * LANES) {
      const re = floats[at];
      const im = floats[at + LANES];
      floats[at] = re * floats[at + apart] + im * floats[at + apart + LANES];
      floats[at + LANES] = re * floats[at + apart + LANES] - im * floats[at + apart];
    }
  }
}
