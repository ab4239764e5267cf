// The short-time spectra of an excerpt's pieces, under Hann windows that overlap by half.
import { createFourier } from "../kernels/audio/fourier.js";
import { subtract } from "../kernels/elementwise.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import type { AudioBlock } from "../signal/audio-block.js";
import type { Excerpt } from "./excerpt.js";

/** A piece that is shorter than a frame has one. */
export function frameCountOf(piece: AudioBlock, frameLength: number): number {
  return Math.max(1, Math.floor((2 * piece[0].length) / frameLength) - 1);
}

/** Gives the function that writes the spectra [channel × 1] of a piece's frame. Ask for a piece's frames in turn. */
export function createFramer(
  { frameLength, channelCount }: Pick<Excerpt, "frameLength" | "channelCount">,
  workspace: Workspace,
): (out: Matrices, piece: AudioBlock, frame: number) => void {
  const hop = frameLength / 2;
  const window = Float32Array.from({ length: frameLength }, (_, n) => Math.sin((Math.PI * n) / frameLength) ** 2);
  const fourier = createFourier(window, workspace);
  const halves = workspace.floats(channelCount * frameLength).split(2);
  const asReals = halves.map((half) => half.asRows(hop));
  const firsts = workspace.constants(channelCount, 1);
  /** Measured from the first sample, a constant gives exactly 0. */
  const load = (piece: AudioBlock, half: number): void => {
    const { values } = halves[half % 2];
    for (let channel = 0; channel < channelCount; channel++) {
      const samples = piece[channel].subarray(half * hop, (half + 1) * hop);
      values.set(samples, channel * hop);
      if (samples.length < hop) values.fill(piece[channel][0], channel * hop + samples.length, (channel + 1) * hop);
    }
    subtract(asReals[half % 2], asReals[half % 2], firsts);
  };
  return (out, piece, frame) => {
    if (frame === 0) {
      firsts.assign((_, channel) => piece[channel][0]);
      load(piece, 0);
    }
    load(piece, frame + 1);
    fourier.analyse(out, halves[frame % 2], halves[1 - (frame % 2)]);
  };
}
