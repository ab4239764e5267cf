// The short-time spectra that the metrics share.
import type { Matrices } from "../../src/kernels/view.js";
import type { Workspace } from "../../src/kernels/workspace.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createAnalysis, hopOf } from "../../src/signal/transforms/stft.js";
import { checkSampleRate } from "./pair.js";

/** Longer windows part the bass more finely, and blur onsets. */
const WINDOW_SECONDS = 0.021;

export interface Framing {
  readonly hop: number;
  readonly bins: number;
  readonly binHz: number;
  /** Enough for every sample to count in full. */
  readonly frames: number;
}

export function framingOf(length: number, sampleRate: number): Framing {
  checkSampleRate(sampleRate);
  const hop = hopOf(WINDOW_SECONDS, sampleRate);
  return { hop, bins: hop + 1, binHz: sampleRate / (2 * hop), frames: Math.ceil(length / hop) + 1 };
}

/** Each call gives the next frame's spectra [channel × 1]. Reused. */
export function createFrameReader(audio: AudioBlock, { hop }: Framing, workspace: Workspace): () => Matrices {
  const analyse = createAnalysis(audio.length, hop, workspace);
  const samples = workspace.floats(audio.length * hop);
  let start = 0;
  return () => {
    if (start + hop > audio[0].length) samples.values.fill(0);
    for (let channel = 0; channel < audio.length; channel++) {
      samples.values.set(audio[channel].subarray(start, start + hop), channel * hop);
    }
    start += hop;
    return analyse(samples);
  };
}
