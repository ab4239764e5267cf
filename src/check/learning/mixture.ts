// Shares the tiles out among plane waves, the diffuse field and unrelated noise, by expectation and maximisation.
import type { Doubles } from "../../kernels/doubles.js";
import { LANES, type Matrices } from "../../kernels/view.js";

/** The powers that a wave may have over the diffuse field. Higher ones would trust the directions too far. */
const WAVE_POWERS = [0.7, 3, 12, 50];
/** Steps of √mismatch in the table of likelihoods. */
const STEPS = 1024;
/** More make the odds of the directions sharper, and take longer. */
const PASSES = 2;
/** The tiles that each kind of sound is granted beforehand, so that no odds fall to 0. */
const GRANTED_TILES = 1;

/** The rows that come before those of the tiles. */
export const OTHER_ROWS = 2;

export interface Hypotheses {
  /** Microphones. */
  readonly size: number;
  /** [slot × direction] in each band: the inner product of a whitened tile and a whitened wave, both of length 1. */
  readonly matches: Matrices;
  /** [tile]: log likelihoods. Noise stands for wind, hiss and knocks. */
  readonly asDiffuse: Float64Array;
  readonly asNoise: Float64Array;
  /** [tile]: how much it counts. */
  readonly weights: Float64Array;
  /**
   * Room for rows of [each direction, the diffuse field, noise]: the odds, their support, and each tile's likelihoods.
   */
  readonly rows: Doubles;
}

export interface Mixture {
  /** [tile]: its log likelihood. */
  readonly scores: Float64Array;
  /** [direction]: its share of the tiles. */
  readonly odds: Float64Array;
  /** [tile]: its likeliest direction. */
  readonly directions: Int32Array;
  /** [tile]: its weight as sound and not noise; that times the expected 1 / (1 − βc); and times β / (1 − βc). */
  readonly soundWeights: Float64Array;
  readonly fieldWeights: Float64Array;
  readonly waveWeights: Float64Array;
  /** [tile]: its weight times the share of xᴴ R⁻¹ x that lies along the wave, less the share that R expects. */
  readonly excesses: Float64Array;
}

/** [step of √mismatch]: how much likelier a wave makes a tile than the diffuse field alone, and β / (1 − βc). */
interface WaveTable {
  readonly ratios: Float64Array;
  readonly pulls: Float64Array;
}

const tables = new Map<number, WaveTable>();

/** With c = 1 − mismatch and β = ρ / (1 + ρ), the ratio is (1 − β) / (1 − βc)^size. */
function waveTableOf(size: number): WaveTable {
  const table = tables.get(size) ?? { ratios: new Float64Array(STEPS + 1), pulls: new Float64Array(STEPS + 1) };
  if (tables.has(size)) return table;
  for (let step = 0; step <= STEPS; step++) {
    const match = 1 - Math.min(1, (step + 0.5) / STEPS) ** 2;
    for (const power of WAVE_POWERS) {
      const share = (size * power) / (1 + size * power);
      const ratio = ((1 - share) * (1 - share * match) ** -size) / WAVE_POWERS.length;
      table.ratios[step] += Math.min(ratio, 1e250);
      table.pulls[step] += (Math.min(ratio, 1e250) * share) / (1 - share * match);
    }
    table.pulls[step] /= table.ratios[step];
  }
  tables.set(size, table);
  return table;
}

function stepOf(mismatch: number): number {
  return (Math.sqrt(Math.abs(mismatch)) * STEPS) | 0;
}

export function mixtureOf({ size, matches, asDiffuse, asNoise, weights, rows }: Hypotheses): Mixture {
  const { ratios, pulls } = waveTableOf(size);
  const { floats } = matches.heap;
  const count = matches.columns;
  const kinds = count + 2;
  const { values, dot, mix } = rows;
  const [odds, support] = [0, 1].map((row) => values.subarray(row * kinds, (row + 1) * kinds));
  const likelihoods = values.subarray(OTHER_ROWS * kinds);
  const rowOf = (tile: number): number => (OTHER_ROWS + tile) * kinds;
  const firstOf = (tile: number): number => matches.indexOf(Math.floor(tile / matches.rows), tile % matches.rows);
  const total = weights.reduce((sum, weight) => sum + weight, 3 * GRANTED_TILES);
  for (let tile = 0; tile < weights.length; tile++) {
    if (weights[tile] === 0) continue;
    writeRatios(likelihoods, tile * kinds, count, floats, firstOf(tile), ratios);
    likelihoods[tile * kinds + count] = 1;
    likelihoods[tile * kinds + count + 1] = Math.exp(asNoise[tile] - asDiffuse[tile]);
  }

  odds.fill(0.6 / count).fill(0.2, count);
  for (let pass = 0; pass < PASSES; pass++) {
    // The tiles that fall to each kind, over its odds.
    support.fill(0);
    for (let tile = 0; tile < weights.length; tile++) {
      if (weights[tile] > 0) mix(kinds, rowOf(tile), kinds, weights[tile] / dot(0, rowOf(tile), kinds), 0);
    }
    for (let kind = 0; kind < kinds; kind++) {
      odds[kind] = (odds[kind] * support[kind] + GRANTED_TILES / (kind < count ? count : 1)) / total;
    }
  }

  const [scores, soundWeights, fieldWeights, waveWeights, excesses] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(weights.length),
  );
  const directions = new Int32Array(weights.length);
  for (let tile = 0; tile < weights.length; tile++) {
    if (weights[tile] === 0) continue;
    const likelihood = dot(0, rowOf(tile), kinds);
    directions[tile] = likeliestOf(likelihoods, tile * kinds, odds, count);
    const mismatch = mismatchAt(floats, firstOf(tile) + 2 * LANES * directions[tile]);
    const asSound = 1 - (odds[count + 1] * likelihoods[tile * kinds + count + 1]) / likelihood;
    const asWave = Math.max(0, asSound - odds[count] / likelihood);
    scores[tile] = asDiffuse[tile] + Math.log(likelihood);
    soundWeights[tile] = weights[tile] * Math.max(0, asSound);
    waveWeights[tile] = weights[tile] * asWave * pulls[stepOf(mismatch)];
    fieldWeights[tile] = soundWeights[tile] + (1 - mismatch) * waveWeights[tile];
    const across = mismatch * (1 + (1 - mismatch) * pulls[stepOf(mismatch)]);
    excesses[tile] = weights[tile] * asWave * (1 - across - 1 / size);
  }
  return { scores, odds: odds.slice(0, count), directions, soundWeights, fieldWeights, waveWeights, excesses };
}

export function weightedMean(values: Float64Array, weights: Float64Array): number {
  return (
    values.reduce((sum, value, at) => sum + value * weights[at], 0) / weights.reduce((sum, weight) => sum + weight)
  );
}

/** The share of a whitened tile that a wave leaves. */
function mismatchAt(matches: Float32Array, at: number): number {
  return 1 - matches[at] * matches[at] - matches[at + LANES] * matches[at + LANES];
}

function writeRatios(
  out: Float64Array,
  to: number,
  count: number,
  matches: Float32Array,
  from: number,
  ratios: Float64Array,
): void {
  for (let wave = 0; wave < count; wave++)
    out[to + wave] = ratios[stepOf(mismatchAt(matches, from + 2 * LANES * wave))];
}

function likeliestOf(likelihoods: Float64Array, first: number, odds: Float64Array, count: number): number {
  let best = 0;
  for (let wave = 0, most = 0; wave < count; wave++) {
    const share = likelihoods[first + wave] * odds[wave];
    if (share <= most) continue;
    most = share;
    best = wave;
  }
  return best;
}
