// Fits the capsules' gains and the directions of the sound in turn. Levels are natural logarithms of amplitude.

import { aliasingHzOf } from "../../array/extent.js";
import { type MicrophoneArray, microphoneCountOf } from "../../array/microphone-array.js";
import { invert } from "../../kernels/hermitian.js";
import { type Workspace, withWorkspace } from "../../kernels/workspace.js";
import { norm, normalise, plus, RADIANS_PER_DEGREE, scaled, type Vector } from "../../math/direction.js";
import { fibonacciGrid } from "../../math/grid.js";
import { createFieldModel, GRID, type TrimMisfit } from "./field-model.js";
import { type Mixture, weightedMean } from "./mixture.js";
import { type Onsets, TILES_PER_BAND } from "./onsets.js";

/**
 * The loading falls as the gains come right. The directions start as a grid, and then gather within so many degrees
 * of those that were heard. More rounds follow a large error further, and take longer.
 */
const ROUNDS = [
  { loading: 0.1, degrees: 0 },
  { loading: 0.03, degrees: 0 },
  { loading: 0.01, degrees: 10 },
  { loading: 0.005, degrees: 6 },
  { loading: 0.003, degrees: 4 },
  { loading: 0.003, degrees: 3 },
  { loading: 0.003, degrees: 2 },
];
const FIRST_LOADING = 0.3;
/** The last round on the grid is repeated while a level moves by more than this step. */
const REPEAT = { step: 0.025, most: 12 };
/** Capsules differ by about this level, 0.5 dB, but one may be far off: Student's t with so many degrees of freedom. */
const PRIOR = { spread: 0.06, freedom: 2 };
/**
 * To directional capsules, sound from one side looks much like unequal gains, and more tiles do not tell the two
 * apart. So each such tile stiffens the prior by this share.
 */
const CAUTION_PER_TILE = 0.1;
/** A band counts by this power of its share of sound. Higher minds wind less, and follows a large error more slowly. */
const WIND_POWER = 10;
/**
 * A band counts half at spatial aliasing, and falls by this power of its frequency. Up there, a body that is not as drawn
 * gives the capsules levels that would be wrong for the bass.
 */
const TRUST_POWER = 4;
/** The most that a level changes in one round. */
const LONGEST_STEP = 0.6;

export interface GainFit {
  /** [microphone]: its amplitude over that of the usual capsule. */
  readonly gains: Float64Array;
  /** [band × slot]: how much each tile counts. */
  readonly weights: Float64Array;
  /** [band × slot]: its log likelihood. */
  readonly scores: Float64Array;
  /** The sum of the weights, and the part of it that is sound and not noise. */
  readonly tiles: number;
  readonly soundTiles: number;
}

export function fitGains(onsets: Onsets, array: MicrophoneArray, isDirectional: boolean): GainFit {
  return withWorkspace((workspace) => {
    const model = createFieldModel(onsets, array, workspace);
    let levels: Float64Array = new Float64Array(microphoneCountOf(array));
    let weights: Float64Array = Float64Array.from({ length: onsets.bins.length * TILES_PER_BAND }, (_, tile) =>
      Number(tile % TILES_PER_BAND < onsets.tiles[Math.floor(tile / TILES_PER_BAND)].length),
    );
    const halfBin = aliasingHzOf(array) / onsets.binHz;
    const bandTrusts = Float64Array.from(onsets.bins, (bin) => 1 / (1 + (bin / halfBin) ** TRUST_POWER));
    let directions = GRID;
    let mixture = model.explain(levels.map(Math.exp), FIRST_LOADING, weights);
    for (let round = 0, repeats = 0; round < ROUNDS.length; round++) {
      const { loading, degrees } = ROUNDS[round];
      const oneSidedness = isDirectional ? norm(meanOf(directions, mixture.odds)) ** 2 : 0;
      const caution = 1 + CAUTION_PER_TILE * sumOf(weights) * oneSidedness;
      const before = levels;
      levels = improved(before, model.trimMisfitOf(whereTrusted(mixture, weights, bandTrusts)), caution, workspace);
      const isMoving = levels.some((level, row) => Math.abs(level - before[row]) > REPEAT.step);
      if (round > 0 && degrees === 0 && isMoving && repeats++ < REPEAT.most) round--;
      weights = model.novelties();
      if (degrees > 0) {
        directions = gathered(directions, mixture.odds, degrees);
        model.aim(directions);
      }
      mixture = model.explain(levels.map(Math.exp), loading, weights);
    }
    const { scores, soundWeights } = mixture;
    return { gains: levels.map(Math.exp), weights, scores, tiles: sumOf(weights), soundTiles: sumOf(soundWeights) };
  });
}

/**
 * Where some of a band's tiles are noise, the others hold some too, and it is louder at some capsules. Where that takes
 * most of the trusted bands, the others have their say back.
 */
function whereTrusted(mixture: Mixture, weights: Float64Array, bandTrusts: Float64Array): Mixture {
  const inBand = (values: Float64Array, band: number): number =>
    sumOf(values.subarray(band * TILES_PER_BAND, (band + 1) * TILES_PER_BAND));
  const calm = bandTrusts.map((_, band) => (inBand(mixture.soundWeights, band) / inBand(weights, band)) ** WIND_POWER);
  const windy = Math.max(0, 1 - 2 * weightedMean(calm, bandTrusts));
  const trusts = calm.map((share, band) => share * Math.max(windy, bandTrusts[band]));
  const [soundWeights, fieldWeights, waveWeights, excesses] = [
    mixture.soundWeights,
    mixture.fieldWeights,
    mixture.waveWeights,
    mixture.excesses,
  ].map((values) => values.map((value, tile) => value * trusts[Math.floor(tile / TILES_PER_BAND)]));
  return { ...mixture, soundWeights, fieldWeights, waveWeights, excesses };
}

function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value);
}

function meanOf(directions: readonly Vector[], odds: Float64Array): Vector {
  return directions.map((direction, index) => scaled(direction, odds[index])).reduce(plus);
}

/** As many directions as before, each of which has offspring around it in proportion to its odds. */
function gathered(directions: readonly Vector[], odds: Float64Array, degrees: number): Vector[] {
  const total = sumOf(odds);
  const offsets = fibonacciGrid(directions.length);
  let parent = -1;
  let passed = 0;
  return directions.map((_, child, { length }) => {
    const isFirst = passed < ((child + 0.5) * total) / length;
    while (passed < ((child + 0.5) * total) / length) passed += odds[++parent];
    const reach = isFirst ? 0 : degrees * RADIANS_PER_DEGREE * Math.sqrt((((child * 3) % 7) + 1) / 7);
    const [x, y, z] = directions[parent];
    // A stride that is coprime to the count visits the offsets in a scattered order.
    const [dx, dy, dz] = offsets[(child * 61) % length];
    return normalise([x + reach * dx, y + reach * dy, z + reach * dz]);
  });
}

/** One Newton step on the misfit and the prior. */
function improved(
  levels: Float64Array,
  { curvature, counts }: TrimMisfit,
  caution: number,
  workspace: Workspace,
): Float64Array {
  const size = levels.length;
  const count = sumOf(counts) / size;
  const stiffness = levels.map((level) => caution * stiffnessAt(level));
  const slopes = levels.map(
    (level, row) => sumOf(curvature.subarray(row * size, (row + 1) * size)) - counts[row] - stiffness[row] * level,
  );
  const inverse = workspace.matrices(1, size, size);
  inverse.real.assign(
    (_, row, column) => curvature[row * size + column] + (row === column ? count + stiffness[row] : 0),
  );
  invert(inverse);
  const moved = levels.map((level, row) => {
    const step = slopes.reduce((sum, slope, column) => sum + inverse.real.get(0, row, column) * slope, 0);
    return level - Math.log(1 - Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step)));
  });
  const usual = usualOf(moved);
  return moved.map((level) => level - usual);
}

/** Half the prior's slope, over the level. */
function stiffnessAt(level: number): number {
  return (0.5 * (PRIOR.freedom + 1)) / (PRIOR.freedom * PRIOR.spread ** 2 + level ** 2);
}

/** A mean that one capsule far off does not move. */
function usualOf(levels: Float64Array): number {
  let usual = sumOf(levels) / levels.length;
  for (let pass = 0; pass < 8; pass++) {
    const weights = levels.map((level) => stiffnessAt((level - usual) / 2));
    usual = weightedMean(levels, weights);
  }
  return usual;
}
