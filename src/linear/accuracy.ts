// How close a linear encoder's filters come to ideal Ambisonics (McCormack et al. 2022, eqs 4-5).

import { trustedHzOf } from "../array/measured/survey.js";
import { isMeasured, type MicrophoneArray } from "../array/microphone-array.js";
import { diffuseFieldOf } from "../array/response/diffuse-field.js";
import { tabulateResponse } from "../array/response/response-table.js";
import { createSteering } from "../array/response/steering.js";
import { InputError } from "../input-error.js";
import { createFourier } from "../kernels/audio/fourier.js";
import { innerProducts, multiply, rowEnergies } from "../kernels/product.js";
import type { Matrices, Reals } from "../kernels/view.js";
import { Workspace } from "../kernels/workspace.js";
import { n3dToSn3d, orderOfChannel } from "../math/harmonics.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";
import { directionsOn } from "./design-directions.js";

/** An order is accurate from this correlation up: its patterns' error is then 10 dB down. Less widens the bands. */
export const LEAST_CORRELATION = 0.95;
/** An order is accurate only if a diffuse field comes out this close to its level. More widens the bands. */
export const LARGEST_LEVEL_ERROR_DB = 1;
/** A narrower band is dropped: it is not worth two seams. */
const NARROWEST_OCTAVES = 1 / 3;
/**
 * Short filters make the level ripple in the bass, by most where an order sets in. A dip or bump up to this size and
 * width does not split a band. More hides real faults.
 */
const RIPPLE_DB = 2;
const RIPPLE_OCTAVES = 2 / 3;

/** Directions over the whole sphere; not the count of any design, so that a fit to one grid cannot flatter itself. */
const DIRECTION_COUNT = 1000;
/** The frequencies' spacing: at most this in the bass, and a share of an octave above. Finer takes longer. */
const WIDEST_BIN_HZ = 25;
const STEPS_PER_OCTAVE = 24;
const HIGHEST_HZ = 20000;
/** The power that stands for silence, so that every figure is finite: −120 dB. */
const SILENCE = 1e-12;

/** One order's figures, each as [frequency]. */
export interface OrderAccuracy {
  /** Eq 4's real part, averaged over the order's channels: 1 for ideal patterns, 0 for unrelated or silent ones. */
  readonly correlation: readonly number[];
  /** Eq 5: the mean energy of the order's channels in a diffuse field, over the ideal. */
  readonly levelDb: readonly number[];
  /** By how much the order's noisiest N3D channel amplifies the noise of one sensor. */
  readonly noiseGainDb: readonly number[];
}

export interface Accuracy {
  /** Hertz, rising, up to 20 kHz or half the sample rate. */
  readonly frequencies: readonly number[];
  /** From order 0 to that of the filters. */
  readonly orders: readonly OrderAccuracy[];
}

/** Hertz. */
export interface UsableBand {
  readonly low: number;
  readonly high: number;
}

/** `filters` lead from the array's microphones to ACN/SN3D. Sound comes from the array's half-space, if it has one. */
export function accuracyOf(filters: FilterMatrix, array: MicrophoneArray): Accuracy {
  const { inputs, outputs, sampleRate } = filters;
  const size = 2 ** Math.ceil(Math.log2(sampleRate / WIDEST_BIN_HZ));
  const binHz = sampleRate / size;
  const lastBin = Math.min(size / 2, Math.floor(HIGHEST_HZ / binHz));
  const picked = logarithmicBins(lastBin);
  const table = tabulateResponse(array, binHz, lastBin + 1);
  const order = Math.sqrt(outputs) - 1;
  if (inputs !== table.microphoneCount || !Number.isInteger(order)) {
    throw new InputError(
      `The filters have ${inputs} inputs and ${outputs} outputs. An encoder for this array needs ` +
        `${table.microphoneCount} inputs and (order + 1)² outputs.`,
    );
  }

  const workspace = new Workspace();
  const directions = directionsOn(array, DIRECTION_COUNT);
  const field = diffuseFieldOf(createSteering(table, workspace, picked), directions, order, workspace);
  const encoder = spectraOf(filters, size, picked, workspace);
  const heard = workspace.matricesLike(encoder);
  const [overlap, energy, noise] = [0, 1, 2].map(() => workspace.reals(picked.length, outputs));
  innerProducts(overlap, encoder, field.crossCovariance);
  multiply(heard, encoder, field.coherence);
  innerProducts(energy, heard, encoder);
  rowEnergies(noise, encoder);
  return {
    frequencies: picked.map((bin) => bin * binHz),
    orders: Array.from({ length: order + 1 }, (_, each) => summarise(each, overlap, energy, noise)),
  };
}

/** Where a measured array's responses are data. Beyond it, filters would be judged by the estimate that made them. */
export function measuredBandOf(array: MicrophoneArray, sampleRate: number): UsableBand | undefined {
  return isMeasured(array) ? { low: array.lowestHz ?? 0, high: trustedHzOf(array, sampleRate / 2) } : undefined;
}

/**
 * The bands, rising and within `known`, in which every order up to `order` is accurate. One that holds the lowest bass
 * starts at 0.
 */
export function usableBandsOf({ frequencies, orders }: Accuracy, order: number, known?: UsableBand): UsableBand[] {
  if (order >= orders.length) return [];
  const wanted = orders.slice(0, order + 1);
  const within = (errorDb: number): boolean[] =>
    frequencies.map(
      (hertz, index) =>
        (!known || (hertz >= known.low && hertz <= known.high)) &&
        wanted.every(
          ({ correlation, levelDb }) => correlation[index] >= LEAST_CORRELATION && Math.abs(levelDb[index]) <= errorDb,
        ),
    );
  const accurate = bridged(within(LARGEST_LEVEL_ERROR_DB), within(RIPPLE_DB), frequencies);
  const bands: UsableBand[] = [];
  let first = 0;
  for (const [index, high] of frequencies.entries()) {
    if (!accurate[index]) first = index + 1;
    else if (!accurate[index + 1] && Math.log2(high / frequencies[first]) >= NARROWEST_OCTAVES) {
      bands.push({ low: first === 0 ? 0 : frequencies[first], high });
    }
  }
  return bands;
}

/** Closes each narrow gap between accurate frequencies in which all are nearly so. */
function bridged(accurate: readonly boolean[], nearly: readonly boolean[], frequencies: readonly number[]): boolean[] {
  return accurate.map((_, index) => {
    const [below, above] = [accurate.lastIndexOf(true, index), accurate.indexOf(true, index)];
    if (below < 0 || above < 0) return false;
    const narrow = Math.log2(frequencies[above] / frequencies[below]) <= RIPPLE_OCTAVES;
    return narrow && nearly.slice(below, above).every(Boolean);
  });
}

function logarithmicBins(lastBin: number): number[] {
  const steps = Math.ceil(STEPS_PER_OCTAVE * Math.log2(lastBin));
  return [...new Set(Array.from({ length: steps + 1 }, (_, step) => Math.round(lastBin ** (step / steps))))];
}

/** [N3D channel × microphone] in the picked bins of an FFT of `size`, without the modelling delay. */
function spectraOf(filters: FilterMatrix, size: number, picked: readonly number[], workspace: Workspace): Matrices {
  const { inputs, outputs, taps, delay, coefficients } = filters;
  const hop = size / 2;
  const fourier = createFourier(new Float32Array(size).fill(1), workspace);
  const halves = [workspace.floats(inputs * hop), workspace.floats(inputs * hop)];
  const row = workspace.matrices(hop + 1, inputs);
  const spectra = workspace.matrices(picked.length, outputs, inputs);
  const turns = picked.map((bin) => (2 * Math.PI * bin * delay) / size);
  for (let output = 0; output < outputs; output++) {
    const frame = halves.map(({ values }) => values.fill(0));
    // Wrapping a longer filter around the frame leaves its response at the bins as it is.
    for (let input = 0; input < inputs; input++) {
      const first = (output * inputs + input) * taps;
      for (let tap = 0; tap < taps; tap++) {
        frame[tap & hop ? 1 : 0][input * hop + (tap % hop)] += coefficients[first + tap];
      }
    }
    fourier.analyse(row, halves[0], halves[1]);
    for (const [index, bin] of picked.entries()) {
      const cosine = Math.cos(turns[index]) / n3dToSn3d(output);
      const sine = Math.sin(turns[index]) / n3dToSn3d(output);
      for (let input = 0; input < inputs; input++) {
        const re = row.real.get(bin, input);
        const im = row.imaginary.get(bin, input);
        spectra.real.set(re * cosine - im * sine, index, output, input);
        spectra.imaginary.set(re * sine + im * cosine, index, output, input);
      }
    }
  }
  return spectra;
}

/** From [channel × 1]: Re diag(E A W Yᵀ), diag(E D Eᴴ) and diag(E Eᴴ). An ideal N3D channel has unit energy. */
function summarise(order: number, overlap: Reals, energy: Reals, noise: Reals): OrderAccuracy {
  const channels = Array.from({ length: energy.rows }, (_, row) => row).filter((row) => orderOfChannel(row) === order);
  const byBin = (valueAt: (bin: number, channel: number) => number): number[][] =>
    Array.from({ length: energy.bins }, (_, bin) => channels.map((channel) => valueAt(bin, channel)));
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const decibels = (power: number): number => 10 * Math.log10(Math.max(power, SILENCE));
  return {
    correlation: byBin((bin, row) => overlap.get(bin, row) / Math.sqrt(Math.max(energy.get(bin, row), SILENCE))).map(
      mean,
    ),
    levelDb: byBin((bin, row) => energy.get(bin, row)).map((powers) => decibels(mean(powers))),
    noiseGainDb: byBin((bin, row) => noise.get(bin, row)).map((powers) => decibels(Math.max(...powers))),
  };
}
