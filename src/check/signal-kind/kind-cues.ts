// Tells B-format from the signals of capsules by the sound of the first four channels.
//
// In B-format the three dipoles together have a fixed multiple of W's power, whatever the scene, and little in common.
// Capsules that are close together hear mostly the same pressure in the bass, and differ in phase in the treble.
import { Excerpt } from "../excerpt.js";
import { type Covariances, spectraOf } from "../spectra.js";

const SIZE = 4;
const CHANNELS = [0, 1, 2, 3];
const PAIRS = CHANNELS.flatMap((row) => CHANNELS.slice(row + 1).map((column) => [row, column]));
/** Lower lets in wind and the bass boost of a near source. Higher leaves the range in which real B-format holds. */
const BASS_HZ = { from: 130, to: 900 };
const TREBLE_HZ = { from: 2000, to: 6000 };
/** The most bins that are looked at up to the top of the treble. */
const BIN_COUNT = 128;
/** Fewer cannot show a coherence. */
const LEAST = { frames: 12, bins: 3 };
/** A channel with under this share of the strongest one's power, −25 dB, is dead, or lies in a null. */
const FAINT = 0.003;
/** Two channels whose difference has less than this share of their power are alike. */
const ALIKE = 0.05;

/** What tells the two kinds apart. Each is a median over frequencies. */
export interface KindCues {
  /** The power of channels 2 to 4 over that of the first, in the bass: 1 in AmbiX, 2 in FuMa and 3 in N3D. */
  readonly dipoleRatio: number;
  /** The upper quartile of that ratio over its lower one. */
  readonly dipoleSpread: number;
  /** That ratio in the treble, if there is any. */
  readonly trebleRatio: () => number | undefined;
  /** The share of the bass that is common to all: 1 for omnis, 0.75 for tetrahedral cardioids, 0.25 if unrelated. */
  readonly commonShare: number;
  /** The same without faint channels and at the best polarities, which a faulty cable does not lower. */
  readonly mendedShare: number;
  /** The squared coherence in phase of the two channels whose bass is most alike. */
  readonly coherence: number;
  /** Three channels have the same bass, but for polarity. */
  readonly hasTriplet: boolean;
  /** The share of the treble's coherence that is out of phase. Nothing without treble. */
  readonly quadrature: () => number | undefined;
  /** 1 if the treble is one signal at four gains, and 0.25 if the channels are unrelated. */
  readonly purity: () => number | undefined;
}

/** Nothing where there is too little sound. `isCompactAt` says at which frequencies capsules would hear alike. */
export function kindCuesOf(excerpt: Excerpt, isCompactAt = (_hz: number): boolean => true): KindCues | undefined {
  const firstFour = new Excerpt(SIZE, excerpt.sampleRate);
  const pieces = excerpt.pieces.filter(([samples]) => samples.length === excerpt.pieceLength);
  for (const piece of pieces) firstFour.push(piece.slice(0, SIZE));
  const spectra = spectraOf(firstFour.finish());
  if (spectra.frameCount < LEAST.frames) return undefined;
  const bins = spectra.strongestBins(BIN_COUNT, TREBLE_HZ.to);
  const within = ({ from, to }: typeof BASS_HZ, holds = (_hz: number): boolean => true): Covariances =>
    spectra.covariances(
      bins.filter((bin) => bin * spectra.binHz >= from && bin * spectra.binHz <= to && holds(bin * spectra.binHz)),
      CHANNELS,
    );
  const [bass, compact] = [within(BASS_HZ), within(BASS_HZ, isCompactAt)];
  if (bass.length < LEAST.bins) return undefined;

  const ratios = bass.map(dipoleRatioOf);
  let treble: Covariances | undefined;
  // The treble takes most of the time, and the bass often decides without it.
  const inTreble = (cueOf: (matrix: Float64Array) => number) => (): number | undefined => {
    treble ??= within(TREBLE_HZ);
    return treble.length >= LEAST.bins ? median(treble.map(cueOf)) : undefined;
  };
  return {
    dipoleRatio: median(ratios),
    dipoleSpread: quantile(ratios, 0.75) / quantile(ratios, 0.25),
    trebleRatio: inTreble(dipoleRatioOf),
    commonShare: median(bass.map((matrix) => commonShareOf(matrix, [1, 1, 1, 1]))),
    mendedShare: compact.length < LEAST.bins ? 1 : mendedShareOf(compact),
    coherence: median(bass.map((matrix) => Math.max(...PAIRS.map(([a, b]) => coherenceOf(matrix, a, b)[0] ** 2)))),
    hasTriplet: PAIRS.filter(([a, b]) => median(bass.map((matrix) => differenceOf(matrix, a, b))) < ALIKE).length >= 3,
    quadrature: inTreble(quadratureOf),
    purity: inTreble(purityOf),
  };
}

function realAt(matrix: Float64Array, row: number, column: number): number {
  return matrix[2 * (row * SIZE + column)];
}

/** The matrices have a mean power of 1. */
function dipoleRatioOf(matrix: Float64Array): number {
  return SIZE / realAt(matrix, 0, 0) - 1;
}

/** sᵀ C s / (|s|² tr C), for signs s of which some may be 0. */
function commonShareOf(matrix: Float64Array, signs: readonly number[]): number {
  const cross = sum(PAIRS.map(([a, b]) => 2 * signs[a] * signs[b] * realAt(matrix, a, b)));
  const power = sum(signs.map((sign, row) => sign ** 2 * realAt(matrix, row, row)));
  return (power + cross) / (sum(signs.map(Math.abs)) * power || 1);
}

function mendedShareOf(covariances: Covariances): number {
  const powers = CHANNELS.map((row) => median(covariances.map((matrix) => realAt(matrix, row, row))));
  const isLive = powers.map((power) => power > FAINT * Math.max(...powers));
  const shares = Array.from({ length: 2 ** (SIZE - 1) }, (_, flips) => {
    const signs = CHANNELS.map((row) => (isLive[row] ? 1 - 2 * ((flips >> row) & 1) : 0));
    return median(covariances.map((matrix) => commonShareOf(matrix, signs)));
  });
  return Math.max(...shares);
}

/** [re, im] */
function coherenceOf(matrix: Float64Array, row: number, column: number): number[] {
  const at = 2 * (row * SIZE + column);
  const scale = Math.sqrt((realAt(matrix, row, row) + FAINT) * (realAt(matrix, column, column) + FAINT));
  return [matrix[at] / scale, matrix[at + 1] / scale];
}

function differenceOf(matrix: Float64Array, a: number, b: number): number {
  return 1 - (2 * Math.abs(realAt(matrix, a, b))) / (realAt(matrix, a, a) + realAt(matrix, b, b) + FAINT);
}

function quadratureOf(matrix: Float64Array): number {
  const coherences = PAIRS.map(([a, b]) => coherenceOf(matrix, a, b));
  return sum(coherences.map(([, im]) => im ** 2)) / (sum(coherences.map(([re, im]) => re ** 2 + im ** 2)) || 1);
}

/** |Re C|² / (tr C)² */
function purityOf(matrix: Float64Array): number {
  return sum(CHANNELS.flatMap((row) => CHANNELS.map((column) => realAt(matrix, row, column) ** 2))) / SIZE ** 2;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)];
}
