// From impulse responses to rows of spectra (`spectrum-rows.ts`), by the quickest transform that has their bins.
import { createFourier } from "../../kernels/audio/fourier.js";
import { createSpectrumMixer } from "../../kernels/steer.js";
import { LANES, type Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { createChirpTransform } from "../../signal/transforms/chirp-transform.js";
import { indexInRowOf } from "../response/spectrum-rows.js";

/** Beyond this many times the taps and bins together, the kernels' FFT is no quicker than the chirp transform. */
const LONGEST_FFT = 16;
/** Up to this many bins, summing each is quicker than either. */
const FEW_BINS = 8;

export interface TimedResponse {
  readonly samples: Float32Array;
  /** Samples by which it is brought forward. */
  readonly advance: number;
}

/** Writes the spectrum of each response, times `gain`, into the row of `out` that has its index. */
export type RowSampler = (responses: readonly TimedResponse[], gain: number) => void;

/** `out` is [row × 1], each row in one piece. Bin k, of the first `bins`, is at k · `step` cycles per sample. */
export function createRowSampler(
  out: Matrices,
  taps: number,
  bins: number,
  step: number,
  workspace: Workspace,
): RowSampler {
  const size = 2 ** Math.round(Math.log2(1 / step));
  const isFft = Math.abs(size * step - 1) < 1e-12 && bins <= size / 2 + 1 && size <= LONGEST_FFT * (taps + bins);
  if (bins <= FEW_BINS) return turning(out, step, createSums(taps, bins, step));
  return isFft
    ? createFftSampler(out, size, bins, workspace)
    : turning(out, step, createChirpTransform(taps, bins, step));
}

/** Whole samples of an advance turn the frame round, so that what is left keeps its precision as a float. */
function createFftSampler(out: Matrices, size: number, bins: number, workspace: Workspace): RowSampler {
  const half = size / 2;
  const fourier = createFourier(new Float32Array(size).fill(1), workspace);
  const [earlier, later] = workspace.floats(LANES * size).split(2);
  const spectra = workspace.series(half + 1, 1, LANES).transposed;
  const cycles = workspace.reals(half + 1).assign((bin) => bin / size);
  const mixer = createSpectrumMixer(spectra, cycles, 1, workspace);
  const recipe = { delaySeconds: 0, rows: new Int32Array(4), weights: new Float64Array(4) };
  const rows = Array.from({ length: out.rows }, (_, row) => out.rowRange(row, 1));
  const frame = new Float32Array(size);
  return (responses, gain) => {
    recipe.weights[0] = gain;
    for (let first = 0; first < responses.length; first += LANES) {
      const batch = responses.slice(first, first + LANES);
      for (const [lane, { samples, advance }] of batch.entries()) {
        fold(frame, samples, Math.round(advance));
        earlier.values.set(frame.subarray(0, half), lane * half);
        later.values.set(frame.subarray(half), lane * half);
      }
      fourier.analyse(spectra, earlier, later);
      for (const [lane, { advance }] of batch.entries()) {
        recipe.rows[0] = lane;
        recipe.delaySeconds = Math.round(advance) - advance;
        mixer.setRecipe(0, recipe);
        mixer.write(rows[first + lane], 0, 0, bins);
      }
    }
  };
}

/** Winds the samples round a frame whose length is a power of two, with sample `first` at its start. */
function fold(frame: Float32Array, samples: Float32Array, first: number): void {
  const mask = frame.length - 1;
  frame.fill(0);
  const start = -first & mask;
  const unwound = Math.min(samples.length, frame.length - start);
  const placed = Math.min(samples.length, frame.length);
  frame.set(samples.subarray(0, unwound), start);
  frame.set(samples.subarray(unwound, placed));
  for (let tap = placed; tap < samples.length; tap++) frame[(start + tap) & mask] += samples[tap];
}

/** Gives [bin][re, im], until its next call. */
type Transform = (samples: Float32Array) => Float64Array;

function createSums(taps: number, bins: number, step: number): Transform {
  const spectrum = new Float64Array(2 * bins);
  const waves = Array.from(spectrum, (_, at) =>
    Float64Array.from({ length: taps }, (_, tap) =>
      (at % 2 ? Math.sin : Math.cos)(-2 * Math.PI * step * (at >> 1) * tap),
    ),
  );
  return (samples) => {
    for (let at = 0; at < spectrum.length; at += 2) {
      const [cosines, sines] = [waves[at], waves[at + 1]];
      let re = 0;
      let im = 0;
      for (let tap = 0; tap < taps; tap++) {
        re += samples[tap] * cosines[tap];
        im += samples[tap] * sines[tap];
      }
      spectrum[at] = re;
      spectrum[at + 1] = im;
    }
    return spectrum;
  };
}

function turning(out: Matrices, step: number, transform: Transform): RowSampler {
  return (responses, gain) => {
    const { floats } = out.heap;
    for (const [row, { samples, advance }] of responses.entries()) {
      const spectrum = transform(samples);
      const first = out.indexOf(0, row);
      const turnRe = Math.cos(2 * Math.PI * step * advance);
      const turnIm = Math.sin(2 * Math.PI * step * advance);
      let re = gain;
      let im = 0;
      for (let bin = 0; 2 * bin < spectrum.length; bin++) {
        const at = first + indexInRowOf(bin);
        floats[at] = spectrum[2 * bin] * re - spectrum[2 * bin + 1] * im;
        floats[at + LANES] = spectrum[2 * bin] * im + spectrum[2 * bin + 1] * re;
        const turned = re * turnRe - im * turnIm;
        im = re * turnIm + im * turnRe;
        re = turned;
      }
    }
  };
}
