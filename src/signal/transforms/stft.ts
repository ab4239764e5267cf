import { createFourier } from "../../kernels/audio/fourier.js";
import type { Matrices } from "../../kernels/view.js";
import type { Floats, Workspace } from "../../kernels/workspace.js";

/** Half of the power of two that is nearest to a window's length. */
export function hopOf(windowSeconds: number, sampleRate: number): number {
  return 2 ** Math.round(Math.log2(windowSeconds * sampleRate) - 1);
}

/** Used on the way in and out at half overlap, its squares sum to 1. */
function sineWindow(hop: number): Float32Array {
  return Float32Array.from({ length: 2 * hop }, (_, index) => Math.sin((Math.PI * (index + 0.5)) / (2 * hop)));
}

/** Takes a hop of audio [channel][hop], and gives the spectra [channel × 1] of it with the hop before. Reused. */
export function createAnalysis(channels: number, hop: number, workspace: Workspace): (audio: Floats) => Matrices {
  const fourier = createFourier(sineWindow(hop), workspace);
  const earlier = workspace.floats(channels * hop);
  const spectra = workspace.matrices(hop + 1, channels);
  return (audio) => {
    fourier.analyse(spectra, earlier, audio);
    earlier.values.set(audio.values);
    return spectra;
  };
}

/** The inverse of `createAnalysis`, one hop late, less the samples of `lead`. Reused. */
export function createSynthesis(
  channels: number,
  hop: number,
  workspace: Workspace,
  lead: 0 | 1 = 0,
): (spectra: Matrices) => Floats {
  // A frame's first sample would weigh next to nothing. It is left to the frame before, which then completes it.
  const window = sineWindow(hop);
  window[0] = 0;
  window[hop] = 1 / window[hop];
  const overlapAdd = createFourier(window, workspace).createSynthesis(channels, lead);
  const audio = workspace.floats(channels * hop);
  return (spectra) => {
    overlapAdd(audio, spectra);
    return audio;
  };
}
