import type { Floats } from "../kernels/workspace.js";
import type { AudioBlock } from "./audio-block.js";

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

/** `audio` is [channel][hop]; `onHop` is called each time it is full. NaN and infinite samples count as silence. */
export function createHopBuffer(audio: Floats, hop: number, onHop: () => void): HopBuffer {
  let filled = 0;
  const advance = (count: number): void => {
    filled = (filled + count) % hop;
    if (filled === 0) onHop();
  };
  const buffer = {
    length: 0,
    push(block: AudioBlock): void {
      const { length } = block[0];
      for (let start = 0; start < length; ) {
        const count = Math.min(hop - filled, length - start);
        const { values } = audio;
        for (let channel = 0; channel < block.length; channel++) {
          const samples = block[channel];
          const offset = channel * hop + filled - start;
          for (let index = start; index < start + count; index++) {
            const sample = samples[index];
            values[offset + index] = Math.abs(sample) < LARGEST_SAMPLE ? sample : 0;
          }
        }
        start += count;
        buffer.length += count;
        advance(count);
      }
    },
    pad(): void {
      for (let start = 0; start < audio.length; start += hop) audio.values.fill(0, start + filled, start + hop);
      advance(hop - filled);
    },
  };
  return buffer;
}
