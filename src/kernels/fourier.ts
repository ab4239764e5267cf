import { checkShape } from "./shape.js";
import { LANES, type Matrices } from "./view.js";
import type { Floats, Workspace } from "./workspace.js";

/** Real FFTs of frames. Audio is [channel][sample], and spectra are [channel × 1] from 0 Hz to half the rate. */
export interface Fourier {
  /** spectra = FFT(window · (earlier, later)), where `earlier` is a step long and `later` the rest of the frame. */
  analyse(spectra: Matrices, earlier: Floats, later: Floats): void;
  /** Overlap-add of window · inverse FFT(spectra): gives the function that writes each finished step. */
  createSynthesis(channels: number): (out: Floats, spectra: Matrices) => void;
}

/** The window's length is a power of two, 8 or more. Frames are `step` apart: whole vectors, and half a frame or more. */
export function createFourier(window: ArrayLike<number>, workspace: Workspace, step = window.length / 2): Fourier {
  const hop = window.length / 2;
  if (hop < LANES || !Number.isInteger(Math.log2(hop))) throw new RangeError(`No FFT has ${window.length} points.`);
  if (step % LANES !== 0 || step < hop || step >= 2 * hop) throw new RangeError(`Frames cannot be ${step} apart.`);
  const overlap = 2 * hop - step;
  const { kernels } = workspace.heap;
  const taper = workspace.floatsFrom(window).address;
  const turns = Float32Array.from({ length: 4 * hop }, (_, index) => {
    const angle = (-Math.PI * (index >> 1)) / hop;
    return index % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
  });
  const twiddles = workspace.floatsFrom(turns).address;
  const scratch = workspace.floats(2 * 2 * LANES * (hop + LANES)).address;
  const check = (spectra: Matrices, audio: Floats, length: number): void => {
    if (spectra.bins !== hop + 1 || audio.length !== spectra.rows * length) {
      throw new RangeError("The spectra and the audio do not fit this FFT.");
    }
  };
  return {
    analyse(spectra, earlier, later) {
      check(spectra, earlier, step);
      check(spectra, later, overlap);
      kernels.analyse(spectra.address, earlier.address, later.address, step, taper, hop, twiddles, scratch);
    },
    createSynthesis(channels) {
      const tail = workspace.floats(LANES * Math.ceil(channels / LANES) * overlap).address;
      return (out, spectra) => {
        check(spectra, out, step);
        checkShape(spectra, spectra, channels, 1);
        kernels.synthesise(out.address, tail, step, spectra.address, taper, hop, twiddles, scratch);
      };
    },
  };
}
