import type { Heap } from "../memory/heap.js";
import { checkShape } from "../shape.js";
import { LANES, type Matrices } from "../view.js";
import type { Floats, Workspace } from "../workspace.js";

/** Real FFTs of frames. Audio is [channel][sample], and spectra are [channel × 1] from 0 Hz to half the rate. */
export interface Fourier {
  /** spectra = FFT(window · (earlier, later)), where `earlier` is a step long and `later` the rest of the frame. */
  analyse(spectra: Matrices, earlier: Floats, later: Floats): void;
  /**
   * Overlap-add of window · inverse FFT(spectra): gives the function that writes each finished step. A `lead` of 1 leaves
   * out each frame's first sample, so the steps come a sample sooner.
   */
  createSynthesis(channels: number, lead?: 0 | 1): (out: Floats, spectra: Matrices) => void;
}

/** FFTs of one size share their tables and their room, which then stay in the cache. */
const plans = new WeakMap<Heap, Map<string, number>>();

/**
 * The window's length is a power of two, 8 or more. Frames are `step` apart: whole vectors, and half a frame or more.
 */
export function createFourier(window: ArrayLike<number>, workspace: Workspace, step = window.length / 2): Fourier {
  const hop = window.length / 2;
  if (hop < LANES || !Number.isInteger(Math.log2(hop))) throw new RangeError(`No FFT has ${window.length} points.`);
  if (step % LANES !== 0 || step < hop || step >= 2 * hop) throw new RangeError(`Frames cannot be ${step} apart.`);
  const overlap = 2 * hop - step;
  const { heap } = workspace;
  const plan = sharedPlanOf(hop, step, workspace);

  // The windows also hold the gains and signs that the kernels leave out.
  const taper = Float32Array.from(window);
  const analysisWindow = workspace.floatsFrom(taper.map((gain) => gain / 2)).address;
  const synthesisWindow = workspace.floats(taper.length + 1);
  synthesisWindow.values.set(taper.map((gain, at) => (at % 2 ? -gain : gain) / (2 * hop)));
  const check = (spectra: Matrices, audio: Floats, length: number): void => {
    if (spectra.bins !== hop + 1 || audio.length !== spectra.rows * length) {
      throw new RangeError("The spectra and the audio do not fit this FFT.");
    }
  };
  return {
    analyse(spectra, earlier, later) {
      check(spectra, earlier, step);
      check(spectra, later, overlap);
      heap.kernels.analyse(spectra.address, earlier.address, later.address, analysisWindow, plan);
    },
    createSynthesis(channels, lead = 0) {
      const tail = workspace.floats(LANES * Math.ceil(channels / LANES) * overlap).address;
      return (out, spectra) => {
        check(spectra, out, step);
        checkShape(spectra, spectra, channels, 1);
        heap.kernels.synthesise(out.address, tail, spectra.address, synthesisWindow.address + 4 * lead, plan, lead);
      };
    },
  };
}

function sharedPlanOf(hop: number, step: number, workspace: Workspace): number {
  const key = `${hop} ${step}`;
  const known = plans.get(workspace.heap) ?? new Map<string, number>();
  const plan = known.get(key) ?? planOf(hop, step, workspace);
  plans.set(workspace.heap, known.set(key, plan));
  return plan;
}

/** The address of a `Plan` (`assembly/audio/fourier.ts`) for a complex FFT of `hop` points. */
function planOf(hop: number, step: number, workspace: Workspace): number {
  const { heap } = workspace;
  const integers = (values: readonly number[]): number => {
    const address = heap.allocate(4 * values.length);
    heap.integers.set(values, address / 4);
    return address;
  };
  // Each pass joins four spectra: those of every fourth point, from the first, second, third and fourth on.
  let places = [0];
  const twiddles: number[] = [];
  for (let length = Math.log2(hop) % 2 === 0 ? 4 : 8; length < hop; length *= 4) {
    places = places.flatMap((place) => [place, place + length, place + 2 * length, place + 3 * length]);
    for (let bin = 0; bin < length; bin++) {
      for (let part = 1; part <= 4; part++) pushTurn(twiddles, (part * bin) / (4 * length));
    }
  }
  const turns: number[] = [];
  for (let bin = 0; bin <= hop / 2; bin++) pushTurn(turns, bin / (2 * hop));
  const room = 2 * LANES * (hop + LANES);
  const floats = [
    workspace.floatsFrom(twiddles),
    workspace.floatsFrom(turns),
    workspace.floats(room),
    workspace.floats(room),
  ];
  return integers([hop, step, integers(places), ...floats.map(({ address }) => address)]);
}

/** Appends exp(−j 2π turns). */
function pushTurn(pairs: number[], turns: number): void {
  pairs.push(Math.cos(2 * Math.PI * turns), -Math.sin(2 * Math.PI * turns));
}
