import { scale, sumRows } from "../kernels/elementwise.js";
import { multiplyHermitian, rowEnergies } from "../kernels/product.js";
import { LANES, type Matrices } from "../kernels/view.js";
import { floatsOf, Workspace } from "../kernels/workspace.js";
import type { Excerpt } from "./excerpt.js";
import { createFramer, frameCountOf } from "./frames.js";

/** Below this bin, DC leaks through the window. */
const FIRST_BIN = 2;
/** A bin with less than this share of the strongest one's power, −45 dB, may hold only what leaks from that. */
const LEAKAGE_SHARE = 3e-5;
/** Bins either way over which a frame's level is taken. Fewer would flatten the coherence itself. */
const WEIGHT_REACH = 3;
/** The level below which frames count for less, from the mean and the quietest tenth. Lower lets in more noise. */
const WEIGHT_FLOOR = { ofMean: 0.03, ofQuiet: 10 };
/** Of a bin's frequency, how far either way it is smoothed. Farther hides more echoes, and blurs the phases. */
const SMOOTHING_SHARE = 0.08;

/** [bin of a list][row][column][re, im]: a Hermitian matrix in each bin. */
export type Covariances = readonly Float64Array[];

/** An excerpt's short-time spectra. */
export interface Spectra {
  readonly binHz: number;
  readonly frameCount: number;
  /** The strongest bin in each of `count` equal steps up to `topHz`, where there is any sound. */
  strongestBins(count: number, topHz: number): number[];
  /** Of the listed channels, scaled in each bin to a mean power of 1. */
  covariances(bins: readonly number[], channels: readonly number[]): Covariances;
}

/** [channel × frame] */
function framesOf(excerpt: Excerpt, workspace: Workspace): Matrices {
  const { pieces, frameLength, channelCount } = excerpt;
  const places = pieces.flatMap((piece) =>
    Array.from({ length: frameCountOf(piece, frameLength) }, (_, frame) => ({ piece, frame })),
  );
  const frames = workspace.series(frameLength / 2 + 1, channelCount, places.length);
  const writeFrame = createFramer(excerpt, workspace);
  for (const [column, { piece, frame }] of places.entries()) writeFrame(frames.column(column), piece, frame);
  return frames;
}

export function spectraOf(excerpt: Excerpt): Spectra {
  const { frameLength, channelCount, sampleRate } = excerpt;
  const hop = frameLength / 2;
  const binHz = sampleRate / frameLength;
  const workspace = new Workspace();
  const frames = framesOf(excerpt, workspace);
  const frameCount = frames.columns;
  const energies = workspace.reals(hop, frameCount);
  const totals = workspace.reals(hop);
  rowEnergies(energies, frames.transposed);
  if (frameCount > 0) sumRows(totals, energies.transposed);
  const powers = floatsOf(totals).slice().fill(0, 0, FIRST_BIN);
  const leakage = LEAKAGE_SHARE * Math.max(...powers);

  /** [frame]: one over its power around the bin, so that a few loud frames do not outvote the rest. */
  function weightsAt(bin: number): Float64Array {
    const levels = new Float64Array(frameCount);
    const { floats } = workspace.heap;
    let sum = 0;
    for (let near = Math.max(FIRST_BIN, bin - WEIGHT_REACH); near <= Math.min(hop - 1, bin + WEIGHT_REACH); near++) {
      for (let frame = 0, at = energies.indexOf(near); frame < frameCount; frame++, at += LANES)
        levels[frame] += floats[at];
      sum += powers[near];
    }
    const quietLevel = levels.toSorted()[Math.floor(frameCount / 10)];
    const floor = (WEIGHT_FLOOR.ofMean * sum) / frameCount + WEIGHT_FLOOR.ofQuiet * quietLevel;
    return levels.map((level) => 1 / (level + floor || 1));
  }

  const weights = workspace.reals(LANES, 1, frameCount);
  const weighted = workspace.matrices(LANES, channelCount, frameCount);
  const products = workspace.matrices(LANES, channelCount, channelCount);
  const known: Float64Array[] = [];
  /** Finds those of the bin's whole vector. */
  function findCovariancesAt(bin: number): void {
    const first = bin - (bin % LANES);
    const lanes = Array.from({ length: LANES }, (_, lane) => weightsAt(first + lane));
    weights.assign((lane, _, frame) => lanes[lane][frame]);
    const heard = frames.binRange(first, LANES);
    scale(weighted, heard, weights);
    multiplyHermitian(products, weighted, heard.adjoint);
    const floats = floatsOf(products);
    for (let lane = 0; lane < LANES; lane++) {
      const matrix = new Float64Array(2 * channelCount ** 2);
      for (let at = 0; at < matrix.length; at++) matrix[at] = floats[LANES * at + lane];
      known[first + lane] = normalised(matrix, channelCount);
    }
  }

  /** Echoes that are coherent with their source turn from bin to bin, so they fade in a mean over neighbours. */
  function smoothedAt(bin: number): Float64Array {
    const reach = Math.min(Math.ceil(SMOOTHING_SHARE * bin), bin - FIRST_BIN, hop - 1 - bin);
    const sum = new Float64Array(2 * channelCount ** 2);
    for (let near = bin - reach; near <= bin + reach; near++) {
      if (powers[near] <= leakage) continue;
      if (!known[near]) findCovariancesAt(near);
      for (let at = 0; at < sum.length; at++) sum[at] += known[near][at];
    }
    return sum;
  }
  const unity = Array<number>(channelCount).fill(1);

  return {
    binHz,
    frameCount,
    strongestBins(count, topHz) {
      const span = Math.max(0, Math.min(hop, Math.ceil(topHz / binHz)) - FIRST_BIN);
      const edge = (step: number): number => FIRST_BIN + Math.floor((step * span) / count);
      return Array.from({ length: count }, (_, step) => step).flatMap((step) => {
        const within = powers.subarray(edge(step), edge(step + 1));
        const most = Math.max(...within);
        return most > leakage ? edge(step) + within.indexOf(most) : [];
      });
    },
    covariances: (bins, channels) => remixed(bins.map(smoothedAt), channels, unity),
  };
}

/** sum += weight · v vᴴ, where v is `size` complex numbers of `vectors` from the index `first` on. */
export function addOuterProduct(
  sum: Float64Array,
  vectors: Float64Array,
  first: number,
  size: number,
  weight: number,
): void {
  const end = first + 2 * size;
  for (let row = first, at = 0; row < end; row += 2) {
    const re = weight * vectors[row];
    const im = weight * vectors[row + 1];
    for (let column = first; column < end; column += 2, at += 2) {
      sum[at] += re * vectors[column] + im * vectors[column + 1];
      sum[at + 1] += im * vectors[column] - re * vectors[column + 1];
    }
  }
}

export function powerOf(matrix: Float64Array, size: number, row: number): number {
  return matrix[2 * row * (size + 1)];
}

/** Scales a matrix in place to a mean power of 1. */
export function normalised(matrix: Float64Array, size: number): Float64Array {
  let trace = 0;
  for (let row = 0; row < size; row++) trace += powerOf(matrix, size, row);
  for (let at = 0; at < matrix.length; at++) matrix[at] *= size / (trace || 1);
  return matrix;
}

/** What the covariances become if row i takes the channel `order[i]`, times that channel's factor. */
export function remixed(covariances: Covariances, order: readonly number[], factors: readonly number[]): Covariances {
  const size = order.length;
  return covariances.map((matrix) => {
    const out = new Float64Array(2 * size * size);
    for (let row = 0, at = 0; row < size; row++) {
      for (let column = 0; column < size; column++, at += 2) {
        const from = 2 * (order[row] * factors.length + order[column]);
        const factor = factors[order[row]] * factors[order[column]];
        out[at] = factor * matrix[from];
        out[at + 1] = factor * matrix[from + 1];
      }
    }
    return normalised(out, size);
  });
}
