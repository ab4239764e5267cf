import { checkShape } from "./shape.js";
import { LANES, type Matrices } from "./view.js";
import type { Floats, Workspace } from "./workspace.js";

/** Real FFTs of frames that are two hops long. Audio is [channel][hop], and spectra are [channel × 1] in hop + 1 bins. */
export interface Fourier {
  /** spectra = FFT(window · (earlier, later)) */
  analyse(spectra: Matrices, earlier: Floats, later: Floats): void;
  /** Overlap-add of window · inverse FFT(spectra): gives the function that writes each finished hop. */
  createSynthesis(channels: number): (out: Floats, spectra: Matrices) => void;
}

/** The window's length is a power of two, 8 or more. */
export function createFourier(window: ArrayLike<number>, workspace: Workspace): Fourier {
  const hop = window.length / 2;
  if (hop < LANES || !Number.isInteger(Math.log2(hop))) throw new RangeError(`No FFT has ${window.length} points.`);
  const { kernels } = workspace.heap;
  const taper = workspace.floatsFrom(window).address;
  const turns = Float32Array.from({ length: 4 * hop }, (_, index) => {
    const angle = (-Math.PI * (index >> 1)) / hop;
    return index % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
  });
  const twiddles = workspace.floatsFrom(turns).address;
  const scratch = workspace.floats(2 * 2 * LANES * (hop + LANES)).address;
  const check = (spectra: Matrices, audio: Floats): void => {
    if (spectra.bins !== hop + 1 || audio.length !== spectra.rows * hop) {
      throw new RangeError("The spectra and the audio do not fit this FFT.");
    }
  };
  return {
    analyse(spectra, earlier, later) {
      check(spectra, earlier);
      check(spectra, later);
      kernels.analyse(spectra.address, earlier.address, later.address, taper, hop, twiddles, scratch);
    },
    createSynthesis(channels) {
      const tail = workspace.floats(LANES * Math.ceil(channels / LANES) * hop).address;
      return (out, spectra) => {
        check(spectra, out);
        checkShape(spectra, spectra, channels, 1);
        kernels.synthesise(out.address, tail, spectra.address, taper, hop, twiddles, scratch);
      };
    },
  };
}
