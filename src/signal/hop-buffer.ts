import { copyBelow, createRows } from "../kernels/audio/samples.js";
import type { Floats } from "../kernels/workspace.js";
import { type AudioBlock, piecesOf } from "./audio-block.js";

/** Collects blocks of any length into hops. */
export interface HopBuffer {
  /** Samples pushed so far. */
  readonly length: number;
  push(block: AudioBlock): void;
  /** Fills the hop that is under way with silence, and hands it on. */
  pad(): void;
}

/** Beyond this a sample is no sound, and its square would leave single precision. */
const LARGEST_SAMPLE = 1e10;
/** Blocks enter kernel memory whole up to this length, which makes no garbage, and in pieces beyond it. */
const LONGEST_PIECE = 8192;

/** `audio` is [channel][hop]; `onHop` is called each time it is full. NaN and infinite samples count as silence. */
export function createHopBuffer(audio: Floats, hop: number, onHop: () => void): HopBuffer {
  const { channels } = createRows(audio.length / hop, LONGEST_PIECE, audio);
  let filled = 0;
  const advance = (count: number): void => {
    filled = (filled + count) % hop;
    if (filled === 0) onHop();
  };
  const pushPiece = (piece: AudioBlock): void => {
    const { length } = piece[0];
    for (let channel = 0; channel < channels.length; channel++) channels[channel].values.set(piece[channel]);
    for (let start = 0; start < length; ) {
      const count = Math.min(hop - filled, length - start);
      for (let channel = 0; channel < channels.length; channel++) {
        copyBelow(audio, channel * hop + filled, channels[channel], start, count, LARGEST_SAMPLE);
      }
      start += count;
      buffer.length += count;
      advance(count);
    }
  };
  const buffer = {
    length: 0,
    push(block: AudioBlock): void {
      if (block[0].length <= LONGEST_PIECE) pushPiece(block);
      else for (const piece of piecesOf(block, LONGEST_PIECE)) pushPiece(piece);
    },
    pad(): void {
      for (let start = 0; start < audio.length; start += hop) audio.values.fill(0, start + filled, start + hop);
      advance(hop - filled);
    },
  };
  return buffer;
}
