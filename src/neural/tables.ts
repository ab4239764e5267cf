// The physics that the network need not learn. Training takes these very tables, so both sides agree on them.

import { radiusInAirOf } from "../array/extent.js";
import type { MicrophoneArray } from "../array/microphone-array.js";
import { diffuseFieldOf } from "../array/response/diffuse-field.js";
import { tabulateResponse } from "../array/response/response-table.js";
import { createSteering } from "../array/response/steering.js";
import { add, atLeast, copy, divide, inverseRoot, scale, squareRoot, sumRows, times } from "../kernels/elementwise.js";
import { invert } from "../kernels/hermitian.js";
import { innerProducts, multiply, rowEnergies } from "../kernels/product.js";
import { tabulateOuterProducts } from "../kernels/tables/outer-products.js";
import { loadTable, type StoredTable, shareMatrices, storeTable } from "../kernels/tables/shared.js";
import { LANES, type Matrices, type Reals } from "../kernels/view.js";
import { type StoredMatrices, store, type Workspace, withWorkspace } from "../kernels/workspace.js";
import { directionsFor } from "../linear/design-directions.js";
import { dot, type Vector } from "../math/direction.js";
import { fibonacciGrid } from "../math/grid.js";
import { harmonicsOf, n3dToSn3d } from "../math/harmonics.js";
import { designWhitening, loadOf } from "../parametric/covariance/whitening.js";
import { LARGEST_SHARING_RADIUS, TINY } from "../parametric/settings.js";
import { hopOf } from "../signal/transforms/stft.js";
import { designFill } from "./fill.js";

/** As in Qiao et al.: 512 samples at 16 kHz. */
const WINDOW_SECONDS = 0.032;
const DIFFUSE_DIRECTIONS = 420;
/** The least loading of the diffuse coherence, as a share of its mean. The network adds more where it hears noise. */
const LEAST_LOADING = 1e-4;
/**
 * The loadings under which a tile's energy is taken. Their ratios tell noise from sound. The first is as good as none.
 */
const LOADINGS = [1e4, 0.05, 0.003, LEAST_LOADING];
/** Which of those the beams have, and the linear encoder above the band. */
export const BEAM_LOADING = 2;
const LARGEST_BOOST = 30;
/** How fast a loudspeaker's weight as a neighbour falls with the cosine between the two. */
const NEIGHBOURLINESS = 10;
/** From here up, each vector of bins has one field and one B. Lower saves time, and fits the weakest modes less well. */
const SHARED_FROM_HZ = 1500;

export interface NeuralTiling {
  readonly hop: number;
  readonly hopSeconds: number;
  readonly binHz: number;
  /** The bins below this one go through the network. Whole vectors. */
  readonly bandBins: number;
}

/** In the band, but for the last two. A mode is a row of T x. */
export interface NeuralTables {
  /** [mode × microphone]: T, which whitens a diffuse field. */
  readonly whitening: StoredTable;
  /** [loudspeaker × mode]: Bᴴ, where B = T A. */
  readonly gathering: StoredTable;
  /** [vector of bins]: the outer products of B's columns, where its bins share them. */
  readonly outerProducts: readonly (Float32Array | undefined)[];
  /** [loudspeaker × mode]: a beam's power is at most the tile's energy, and equals it for a wave from there. */
  readonly beams: StoredTable;
  /** [SN3D channel × mode]: the covariance of a diffuse field's Ambisonics with the modes. */
  readonly diffuse: StoredMatrices;
  /** [SN3D channel × mode]: makes what that lacks, as `designFill` describes. */
  readonly fill: StoredMatrices;
  /** [mode × 1], real: a diffuse field's power in each mode. What it lacks of 1 is the least noise. */
  readonly shares: StoredMatrices;
  /** [loading × mode], real: weights under which the modes' powers sum to 1 in a diffuse field. */
  readonly weightings: StoredMatrices;
  /** [1 × 1], real: the sum of the beams' shares to the eighth power, for a plane wave. */
  readonly breadth: StoredMatrices;
  /** [3 × 1], real: the bin's frequency on two scales, and the share of the modes that a diffuse field reaches. */
  readonly places: StoredMatrices;
  /** [SN3D channel][loudspeaker] */
  readonly harmonics: number[][];
  /** [loudspeaker][loudspeaker]: rows that sum to 1, and take a mean over the loudspeakers nearby. */
  readonly neighbours: number[][];
  /** [SN3D channel × microphone], in all bins: the least-squares encoder. */
  readonly linear: StoredMatrices;
  /** [1 × 1], real, in all bins: what the microphones together hear of a unit diffuse field. */
  readonly sensitivity: StoredMatrices;
}

export function neuralTilingOf(sampleRate: number, bandHz: number): NeuralTiling {
  const hop = hopOf(WINDOW_SECONDS, sampleRate);
  const binHz = sampleRate / (2 * hop);
  const bandBins = LANES * Math.floor(Math.min(hop, bandHz / binHz) / LANES);
  return { hop, hopSeconds: hop / sampleRate, binHz, bandBins };
}

export function designTables(
  array: MicrophoneArray,
  loudspeakers: readonly Vector[],
  order: number,
  { hop, binHz, bandBins: bins }: NeuralTiling,
): NeuralTables {
  const response = tabulateResponse(array, binHz, hop + 1);
  const n3d = harmonicsOf(order, loudspeakers);
  const harmonics = Array.from(n3d[0], (_, channel) => n3d.map((row) => row[channel] * n3dToSn3d(channel)));
  const firstSharedBin = radiusInAirOf(array) > LARGEST_SHARING_RADIUS ? Infinity : SHARED_FROM_HZ / binHz;
  return withWorkspace((workspace) => {
    const steer = createSteering(response, workspace);
    const modes = steer.microphoneCount;
    const field = diffuseFieldOf(steer, fibonacciGrid(DIFFUSE_DIRECTIONS), order, workspace);
    for (const matrices of [field.coherence, field.crossCovariance]) shareMatrices(matrices, firstSharedBin);
    const toSn3d = workspace.constants(field.crossCovariance.rows, 1, n3dToSn3d);
    const whitening = designWhitening(field.coherence.binRange(0, bins), LEAST_LOADING, workspace, firstSharedBin);
    const toModes = loadTable(whitening.matrix, workspace);
    const shares = workspace.loadReals(whitening.diffuseShares);
    const sensitivity = workspace.reals(hop + 1);
    sumRows(sensitivity, field.coherence.diagonal.real.transposed);
    atLeast(sensitivity, sensitivity, TINY);

    const responses = workspace.matrices(bins, modes, loudspeakers.length);
    for (const [index, direction] of loudspeakers.entries()) steer.write(responses, index, direction);
    shareMatrices(responses, firstSharedBin);
    const steering = workspace.matricesLike(responses);
    multiply(steering, toModes, responses);
    const gathering = workspace.matricesLike(steering.adjoint);
    copy(gathering, steering.adjoint);
    const diffuse = workspace.matrices(bins, toSn3d.rows, modes);
    multiply(diffuse, field.crossCovariance, toModes.adjoint);
    const strengths = workspace.loadReals(whitening.modeStrengths);
    const toMicrophones = workspace.matricesLike(toModes);
    const lengths = workspace.reals(bins, modes);
    squareRoot(lengths, strengths);
    scale(toMicrophones, toModes.adjoint, lengths.transposed);
    const fill = designFill({ delivered: diffuse, toMicrophones, shares, harmonics }, binHz, workspace);
    for (const table of [diffuse, fill]) scale(table, table, toSn3d);
    const weightings = weightingsOf(strengths, shares, sensitivity, workspace);
    const { beams, breadth } = beamsOf(steering, weightings.rowRange(BEAM_LOADING, 1), workspace);
    const ranks = workspace.reals(bins);
    sumRows(ranks, shares.transposed, 1 / modes);
    const places = workspace
      .reals(bins, 3)
      .assign((bin, row) => [0.5 * Math.log(0.05 + (bin * binHz) / 1000), (bin * binHz) / 4000, ranks.get(bin)][row]);

    const side = diffuseFieldOf(steer, directionsFor(array), order, workspace);
    const loaded = side.coherence.diagonal.real;
    add(loaded, loaded, loadOf(side.coherence, LOADINGS[BEAM_LOADING], workspace));
    invert(side.coherence);
    const linear = workspace.matricesLike(side.crossCovariance);
    multiply(linear, side.crossCovariance, side.coherence);
    // Least squares gives less and less above spatial aliasing, so W is brought back to its level.
    const boost = workspace.reals(hop + 1);
    innerProducts(boost, linear.rowRange(0, 1), side.crossCovariance.rowRange(0, 1));
    inverseRoot(boost, boost, LARGEST_BOOST ** -2);
    scale(linear, linear, boost);
    scale(linear, linear, toSn3d);

    return {
      whitening: whitening.matrix,
      gathering: storeTable(gathering),
      outerProducts: Array.from({ length: bins / LANES }, (_, vector) =>
        LANES * vector >= firstSharedBin ? tabulateOuterProducts(steering, LANES * vector) : undefined,
      ),
      beams: storeTable(beams),
      diffuse: store(diffuse),
      fill: store(fill),
      shares: whitening.diffuseShares,
      weightings: store(weightings),
      breadth: store(breadth),
      places: store(places),
      harmonics,
      neighbours: neighboursOf(loudspeakers),
      linear: store(linear),
      sensitivity: store(sensitivity),
    };
  });
}

/** A mode of strength λ + ℓ, with the least loading ℓ, counts (λ + ℓ) / (λ + load) under another load. */
function weightingsOf(strengths: Reals, shares: Reals, sensitivity: Reals, workspace: Workspace): Reals {
  const { bins, rows: modes } = strengths;
  const weightings = workspace.reals(bins, LOADINGS.length, modes).assign((bin, row, mode) => {
    const strength = strengths.get(bin, mode);
    return strength / (strength * shares.get(bin, mode) + (LOADINGS[row] * sensitivity.get(bin)) / modes);
  });
  const totals = workspace.reals(bins, LOADINGS.length);
  sumRows(totals, weightings, shares.transposed);
  atLeast(totals, totals, TINY);
  divide(weightings, weightings, totals);
  return weightings;
}

function beamsOf(steering: Matrices, weights: Reals, workspace: Workspace): { beams: Matrices; breadth: Reals } {
  const { bins, rows: modes, columns: loudspeakers } = steering;
  const beams = workspace.matrices(bins, loudspeakers, modes);
  copy(beams, steering.adjoint);
  scale(beams, beams, weights);
  const gram = workspace.matrices(bins, loudspeakers, loudspeakers);
  multiply(gram, beams, steering);
  const inverseLengths = workspace.reals(bins, loudspeakers);
  inverseRoot(inverseLengths, gram.diagonal.real, TINY);
  scale(beams, beams, inverseLengths);
  scale(gram, gram, inverseLengths);
  scale(gram, gram, inverseLengths.transposed);

  const [shares, sums] = [0, 1].map(() => workspace.reals(bins, loudspeakers));
  for (let wave = 0; wave < loudspeakers; wave++) {
    rowEnergies(shares, gram.column(wave));
    for (let squaring = 0; squaring < 3; squaring++) times(shares, shares, shares);
    add(sums, sums, shares);
  }
  const breadth = workspace.reals(bins);
  sumRows(breadth, sums.transposed, 1 / loudspeakers);
  atLeast(breadth, breadth, 1);
  return { beams, breadth };
}

function neighboursOf(loudspeakers: readonly Vector[]): number[][] {
  return loudspeakers.map((own) => {
    const weights = loudspeakers.map((other) => Math.exp(NEIGHBOURLINESS * (dot(own, other) - 1)));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  });
}
