// Shares the tiles out among plane waves, the diffuse field and unrelated noise, by expectation and maximisation.
import { type Likelihoods, STEPS } from "../../kernels/tables/likelihoods.js";
import { LANES, type Matrices } from "../../kernels/view.js";

/** The powers that a wave may have over the diffuse field. Higher ones would trust the directions too far. */
const WAVE_POWERS = [0.7, 3, 12, 50];
/** More make the odds of the directions sharper, and take longer. */
const PASSES = 2;
/** The tiles that each kind of sound is granted beforehand, so that no odds fall to 0. */
const GRANTED_TILES = 1;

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
  readonly likelihoods: Likelihoods;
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

export function mixtureOf({ size, matches, asDiffuse, asNoise, weights, likelihoods }: Hypotheses): Mixture {
  const { ratios, pulls } = waveTableOf(size);
  const { floats } = matches.heap;
  const count = matches.columns;
  const total = weights.reduce((sum, weight) => sum + weight, 3 * GRANTED_TILES);
  const noiseRatios = asNoise.map((score, tile) => Math.exp(score - asDiffuse[tile]));
  likelihoods.fill(ratios, noiseRatios);

  const odds = new Float64Array(count + 2).fill(0.6 / count).fill(0.2, count);
  for (let pass = 0; pass < PASSES; pass++) {
    const { support } = likelihoods.weigh(odds, weights);
    for (let kind = 0; kind < odds.length; kind++) {
      odds[kind] = (odds[kind] * support[kind] + GRANTED_TILES / (kind < count ? count : 1)) / total;
    }
  }
  const { sums, likeliest: directions } = likelihoods.weigh(odds, weights);

  const [scores, soundWeights, fieldWeights, waveWeights, excesses] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(weights.length),
  );
  for (let tile = 0; tile < weights.length; tile++) {
    if (weights[tile] === 0) continue;
    const likelihood = sums[tile];
    const at = matches.indexOf(Math.floor(tile / matches.rows), tile % matches.rows, directions[tile]);
    // The share of the whitened tile that its wave leaves.
    const mismatch = 1 - floats[at] * floats[at] - floats[at + LANES] * floats[at + LANES];
    const pull = pulls[Math.floor(Math.sqrt(Math.abs(mismatch)) * STEPS)];
    const asSound = 1 - (odds[count + 1] * noiseRatios[tile]) / likelihood;
    const asWave = Math.max(0, asSound - odds[count] / likelihood);
    scores[tile] = asDiffuse[tile] + Math.log(likelihood);
    soundWeights[tile] = weights[tile] * Math.max(0, asSound);
    waveWeights[tile] = weights[tile] * asWave * pull;
    fieldWeights[tile] = soundWeights[tile] + (1 - mismatch) * waveWeights[tile];
    const across = mismatch * (1 + (1 - mismatch) * pull);
    excesses[tile] = weights[tile] * asWave * (1 - across - 1 / size);
  }
  return {
    scores,
    odds: odds.slice(0, count),
    directions: directions.slice(),
    soundWeights,
    fieldWeights,
    waveWeights,
    excesses,
  };
}

export function weightedMean(values: Float64Array, weights: Float64Array): number {
  return (
    values.reduce((sum, value, at) => sum + value * weights[at], 0) / weights.reduce((sum, weight) => sum + weight)
  );
}
