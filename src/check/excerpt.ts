import { type AudioBlock, createBlock } from "../signal/audio-block.js";

/** Seconds in an analysis frame, before rounding to a power of two. Far longer than sound takes to cross an array. */
const FRAME_SECONDS = 0.02;
const FRAMES_PER_PIECE = 4;
/** Pieces that are kept, and samples in all of them. More steady the statistics, and cost time and memory. */
const MOST = { pieces: 64, samples: 1 << 22 };
/** The mean square, −60 dBFS, from which a piece counts as sound and not as the hiss before it. */
const SOUND_POWER = 1e-6;

/** The loudest moments of a recording of any length, in bounded memory. */
export class Excerpt {
  /** Samples in an analysis frame: a power of two. */
  readonly frameLength: number;
  readonly pieceLength: number;
  /** The most pieces that are kept. */
  readonly room: number;
  /** [channel]: the sum of squares, without DC, over all that was pushed. */
  readonly energies: Float64Array;
  /** Of all that was pushed. */
  seconds = 0;
  /** Of that which was louder than hiss. */
  soundSeconds = 0;
  private readonly kept: { readonly piece: AudioBlock; readonly energy: number }[] = [];
  private filling: AudioBlock;
  private filled = 0;

  constructor(
    readonly channelCount: number,
    readonly sampleRate: number,
  ) {
    this.frameLength = 2 ** Math.max(5, Math.round(Math.log2(FRAME_SECONDS * sampleRate)));
    this.pieceLength = FRAMES_PER_PIECE * this.frameLength;
    this.room = Math.min(MOST.pieces, Math.ceil(MOST.samples / (this.pieceLength * channelCount)));
    this.energies = new Float64Array(channelCount);
    this.filling = createBlock(channelCount, this.pieceLength);
  }

  /** Short stretches of all channels, in no order. */
  get pieces(): AudioBlock[] {
    return this.kept.map(({ piece }) => piece);
  }

  push(block: AudioBlock): void {
    const { length } = this.filling[0];
    for (let start = 0; start < block[0].length; ) {
      const end = Math.min(block[0].length, start + length - this.filled);
      for (const [channel, samples] of block.entries())
        this.filling[channel].set(samples.subarray(start, end), this.filled);
      this.filled += end - start;
      start = end;
      if (this.filled === length) this.filling = this.keep(this.filling) ?? createBlock(this.channelCount, length);
      this.filled %= length;
    }
  }

  /** Takes in what is left of the last piece. Nothing may be pushed afterwards. */
  finish(): this {
    if (this.filled > 0) this.keep(this.filling.map((samples) => samples.subarray(0, this.filled)));
    this.filled = 0;
    return this;
  }

  /** Returns the piece that is no longer needed, if any. */
  private keep(piece: AudioBlock): AudioBlock | undefined {
    const { length } = piece[0];
    const energies = piece.map(energyAboutMean);
    for (const [channel, each] of energies.entries()) this.energies[channel] += each;
    // The middle channel says how loud a moment is, so that one of loud noise does not hide the pauses.
    energies.sort((a, b) => a - b);
    const loudest = energies[energies.length - 1];
    const energy = energies[Math.floor(energies.length / 2)] || loudest;
    this.seconds += length / this.sampleRate;
    if (energy > SOUND_POWER * length) this.soundSeconds += length / this.sampleRate;
    if (loudest === 0) return piece;

    this.kept.push({ piece, energy });
    return this.kept.length > this.room ? this.kept.sort((a, b) => b.energy - a.energy).pop()?.piece : undefined;
  }
}

function energyAboutMean(samples: Float32Array): number {
  // Measured from the first sample, a constant gives exactly 0.
  const first = samples[0];
  let sum = 0;
  let squares = 0;
  // Two samples at a time halve the additions that wait for each other. An odd first one adds nothing.
  for (let n = samples.length % 2; n < samples.length; n += 2) {
    const one = samples[n] - first;
    const other = samples[n + 1] - first;
    sum += one + other;
    squares += one * one + other * other;
  }
  return Math.max(0, squares - (sum * sum) / samples.length) || 0;
}
