// Bands in which a linear encoder takes over. Its filters run as true convolution, and their output goes through the
// same STFT as the microphones, so the two encodings meet bin by bin with weights that sum to 1.

import { addScaled, attenuate, subtract, times } from "../../kernels/elementwise.js";
import type { Building } from "../../kernels/memory/building.js";
import type { Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { createConvolver } from "../../signal/convolver.js";
import type { FilterMatrix } from "../../signal/filter-matrix.js";
import { createAnalysis } from "../../signal/transforms/stft.js";
import type { History } from "../covariance/history.js";
import type { Tiling } from "../tiling.js";

/** Hertz. An end that is left out is open. */
export interface Band {
  readonly low?: number;
  readonly high?: number;
}

/** The width of a seam. Wider rings less, and mixes two encodings that may differ in phase over more of the band. */
const SEAM_BINS = 3;

export interface FallbackDesign {
  /** Their delay is a whole number of hops. */
  readonly filters: FilterMatrix;
  /** [bin]: the linear encoder's share of the output, from 0 to 1. */
  readonly shares: Float32Array;
}

export function designFallback(filters: FilterMatrix, bands: readonly Band[], { hop, binHz }: Tiling): FallbackDesign {
  const rise = (bins: number): number => (1 + Math.sin(Math.PI * Math.max(-0.5, Math.min(0.5, bins / SEAM_BINS)))) / 2;
  const edges = merged(bands).map(([low, high]) => ({
    first: low > 0 ? low / binHz : -Infinity,
    last: high < hop * binHz ? high / binHz : Infinity,
  }));
  const shareAt = (bin: number): number =>
    edges.reduce((share, { first, last }) => share + rise(bin - first) - rise(bin - last), 0);
  return {
    filters: delayedBy(filters, (hop - (filters.delay % hop)) % hop),
    shares: Float32Array.from({ length: hop + 1 }, (_, bin) => shareAt(bin)),
  };
}

/**
 * Hands the fallback its bands of `encoded`, in place. They count as ambience, which is in the last rows, and take its
 * `gain`.
 */
export function* createFallback(
  { filters, shares }: FallbackDesign,
  { hop }: Tiling,
  history: History,
  encoded: Matrices,
  workspace: Workspace,
): Building<(gain: number) => void> {
  const convolve = yield* createConvolver(filters, hop, workspace);
  const analyse = createAnalysis(filters.outputs, hop, workspace);
  const lead = filters.delay / hop;
  const ambience = encoded.rowRange(encoded.rows - filters.outputs, filters.outputs);
  const linearShares = workspace.reals(hop + 1).assign((bin) => shares[bin]);
  const [ownShares, linearGains] = [0, 1].map(() => workspace.reals(hop + 1));
  subtract(ownShares, 1, linearShares);
  for (let offset = 0; offset < lead; offset++) analyse(convolve(history.audioAt(offset)));
  return (gain) => {
    attenuate(encoded, ownShares);
    times(linearGains, linearShares, gain);
    addScaled(ambience, analyse(convolve(history.audioAt(lead))), linearGains);
  };
}

/** As [low, high], rising and apart. */
function merged(bands: readonly Band[]): number[][] {
  const apart: number[][] = [];
  for (const { low = 0, high = Infinity } of bands.toSorted((a, b) => (a.low ?? 0) - (b.low ?? 0))) {
    const last = apart.at(-1);
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else apart.push([low, high]);
  }
  return apart;
}

function delayedBy(filters: FilterMatrix, samples: number): FilterMatrix {
  const count = filters.inputs * filters.outputs;
  const taps = filters.taps + samples;
  const coefficients = new Float32Array(count * taps);
  for (let filter = 0; filter < count; filter++) {
    const response = filters.coefficients.subarray(filter * filters.taps, (filter + 1) * filters.taps);
    coefficients.set(response, filter * taps + samples);
  }
  return { ...filters, taps, delay: filters.delay + samples, coefficients };
}
