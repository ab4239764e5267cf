// Learns the capsules' gains from the recording. In the bass, omnidirectional capsules that are close together hear
// one level, wherever a distant sound comes from. So a level difference that lasts there is the capsules' own.
// Levels are natural logarithms of amplitude: 0.1 is 0.87 dB.
import type { Steering } from "../../array/response/steering.js";
import { LANES, type Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { fibonacciGrid } from "../../math/grid.js";
import { TINY } from "../settings.js";

/** Lower is rumble, and the capsules' own roll-off. Higher adds little, and costs time. */
const BASS_HZ = { low: 60, high: 800 };
/** A bin is of no use where levels vary with direction by more than this. Directional capsules leave none. */
const MOST_SPREAD = 0.06;
/** Below this coherence a tile is noise or wind. */
const LEAST_COHERENCE = 0.7;
/**
 * How far a tile's phases may differ, over what a wave gives on average. Hum and knocks reach the capsules at once,
 * or at random. Wider learns sooner, and is more easily misled.
 */
const WAVE_LIKE = { least: 0.2, most: 6 };
/** The square radians by which real capsules differ in phase besides. */
const PHASE_ERROR = 0.003;
/** A tile counts this far above its bin's floor, which rises by this share of the gap a frame. A hum is the floor. */
const FLOOR = { margin: 1, rise: 0.01 };
/** A source is near where the capsules that hear it first are louder by this much. */
const NEAR_SLOPE = 0.1;
/** What makes a tile's levels uncertain, as variances: direction, interference, surprise, and all else. */
const DOUBT = { perSpread: 400, perIncoherence: 8, perSurprise: 0.08, least: 8e-4 };
/** The inverse variance that the drawing starts with. More keeps the first tiles from deciding. */
const FIRST_EVIDENCE = 80;
/**
 * A held note in a hall is one standing pattern, with levels of its own in each bin. So no bin is surer than this
 * variance, however long it lasts, and the bins' disagreement counts this many times as chance.
 */
const STANDING = { variance: 1e-4, caution: 8 };
/** Tiles that each bin remembers. More is steadier, and follows a change more slowly. */
const MEMORY_TILES = 300;
/** Errors count as far as their power passes this many times that of chance. More trusts the drawing longer. */
const CAUTION = 0.4;
/** Beyond this (8.7 dB) a capsule is broken, and raising it would only raise its noise. */
const MOST_CORRECTION = 1;

interface BassBin {
  readonly bin: number;
  /** [microphone]: its level above the others', averaged over directions. */
  readonly levels: Float64Array;
  /** The variance of those levels over directions. */
  readonly variance: number;
  /** 1 less the coherence of a wave, averaged over directions. */
  readonly incoherence: number;
}

/** The bins to learn from, of which there may be none; or the factors [microphone], where they are known. */
export type CalibrationDesign = readonly BassBin[] | Float32Array;

export function designCalibration(steering: Steering, binHz: number, workspace: Workspace): CalibrationDesign {
  const { microphoneCount } = steering;
  const directions = fibonacciGrid(30);
  const [first, end] = [BASS_HZ.low, BASS_HZ.high].map((hertz) => Math.ceil(hertz / binHz));
  const responses = workspace.matrices(end, microphoneCount, directions.length);
  for (const [index, direction] of directions.entries()) steering.write(responses, index, direction);
  const heard = new Float64Array(microphoneCount);

  const describe = (bin: number): BassBin | undefined => {
    const levels = new Float64Array(microphoneCount);
    let squares = 0;
    for (let index = 0; index < directions.length; index++) {
      writeLevels(heard, responses.column(index), bin);
      for (let microphone = 0; microphone < microphoneCount; microphone++) {
        levels[microphone] += heard[microphone] / directions.length;
      }
      squares += meanProduct(heard, heard) / directions.length;
    }
    const variance = Math.max(0, squares - meanProduct(levels, levels));
    if (!(variance < MOST_SPREAD ** 2)) return undefined;
    const coherence = directions.reduce((sum, _, index) => sum + writeLeads(heard, responses.column(index), bin), 0);
    return { bin, levels, variance, incoherence: 1 - coherence / directions.length };
  };
  return Array.from({ length: end - first }, (_, index) => describe(first + index) ?? []).flat();
}

/** Learns from the spectra [microphone × 1] of each frame, and gives the factors [microphone] that even them out. */
export function createGainLearner(design: CalibrationDesign, microphones: number): (spectra: Matrices) => Float32Array {
  if (design instanceof Float32Array) return () => design;
  const gains = new Float32Array(microphones);
  const [errors, surprise, leads] = [0, 1, 2].map(() => new Float64Array(microphones));
  /** [bin][microphone]: the errors as each bin has them, and [bin] the inverse of their variance. */
  const opinions = design.map(() => new Float64Array(microphones));
  const [evidence, votes] = [0, 1].map(() => new Float64Array(design.length));
  const floors = new Float64Array(design.length).fill(Infinity);

  const learn = (spectra: Matrices, which: number): void => {
    const { bin, levels, variance, incoherence } = design[which];
    const level = writeLevels(surprise, spectra, bin);
    floors[which] = level < floors[which] ? level : floors[which] + FLOOR.rise * (level - floors[which]);
    if (level < floors[which] + FLOOR.margin) return;
    const scatter = 1 - writeLeads(leads, spectra, bin);
    const mostScatter = Math.min(WAVE_LIKE.most * incoherence + PHASE_ERROR, 1 - LEAST_COHERENCE);
    if (scatter < WAVE_LIKE.least * incoherence || scatter > mostScatter) return;
    for (let index = 0; index < microphones; index++) {
      if (Math.abs(surprise[index]) > 2 * MOST_CORRECTION) return;
      surprise[index] -= levels[index] + errors[index];
    }
    // A near source, such as a wearer's voice, is louder where it is earlier. So that pattern proves nothing.
    if (meanProduct(surprise, leads) > NEAR_SLOPE * Math.sqrt(meanProduct(leads, leads))) return;
    const doubt =
      DOUBT.perSpread * variance +
      DOUBT.perIncoherence * scatter +
      DOUBT.perSurprise * meanProduct(surprise, surprise) +
      DOUBT.least;
    evidence[which] = evidence[which] * (1 - 1 / MEMORY_TILES) + 1 / doubt;
    votes[which] = 1 / (1 / evidence[which] + STANDING.variance);
    const step = 1 / (doubt * evidence[which]);
    const opinion = opinions[which];
    for (let index = 0; index < microphones; index++) {
      opinion[index] += step * (surprise[index] + errors[index] - opinion[index]);
    }
  };

  return (spectra) => {
    for (let index = 0; index < design.length; index++) learn(spectra, index);
    let total = FIRST_EVIDENCE;
    for (let bin = 0; bin < design.length; bin++) total += votes[bin];
    errors.fill(0);
    for (let bin = 0; bin < design.length; bin++) {
      for (let index = 0; index < microphones; index++) errors[index] += (votes[bin] / total) * opinions[bin][index];
    }
    let chance = CAUTION / total;
    for (let bin = 0; bin < design.length; bin++) {
      for (let index = 0; index < microphones; index++) surprise[index] = opinions[bin][index] - errors[index];
      chance += STANDING.caution * (votes[bin] / total) ** 2 * meanProduct(surprise, surprise);
    }
    const trust = Math.max(0, 1 - chance / (meanProduct(errors, errors) + TINY));
    for (let microphone = 0; microphone < microphones; microphone++) {
      gains[microphone] = Math.exp(-Math.max(-MOST_CORRECTION, Math.min(MOST_CORRECTION, trust * errors[microphone])));
    }
    return gains;
  };
}

/** Each microphone's level above the mean of them all. Returns that mean. */
function writeLevels(levels: Float64Array, spectra: Matrices, bin: number): number {
  const { floats } = spectra.heap;
  let mean = 0;
  for (let microphone = 0; microphone < levels.length; microphone++) {
    const at = spectra.indexOf(bin, microphone);
    levels[microphone] = 0.5 * Math.log(floats[at] ** 2 + floats[at + LANES] ** 2 + TINY);
    mean += levels[microphone] / levels.length;
  }
  for (let microphone = 0; microphone < levels.length; microphone++) levels[microphone] -= mean;
  return mean;
}

/** About the radians by which each microphone leads the rest. Returns how well their phases agree, from 0 to 1. */
function writeLeads(leads: Float64Array, spectra: Matrices, bin: number): number {
  const { floats } = spectra.heap;
  let re = 0;
  let im = 0;
  for (let microphone = 0; microphone < leads.length; microphone++) {
    const at = spectra.indexOf(bin, microphone);
    leads[microphone] = 1 / Math.sqrt(floats[at] ** 2 + floats[at + LANES] ** 2 + TINY);
    re += (floats[at] * leads[microphone]) / leads.length;
    im += (floats[at + LANES] * leads[microphone]) / leads.length;
  }
  for (let microphone = 0; microphone < leads.length; microphone++) {
    const at = spectra.indexOf(bin, microphone);
    leads[microphone] *= floats[at + LANES] * re - floats[at] * im;
  }
  return re * re + im * im;
}

function meanProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum / a.length;
}
