// Where a recording is cut for several jobs. Each piece is a stream of its own, which starts early to learn the scene.
import { framesPerRecordOf } from "../../../src/parametric/tracker.js";
import { quickestHopOf } from "../../../src/signal/convolver.js";
import type { EncoderDesign } from "../../../streams/index.js";

/** Places in the recording, in samples. */
export interface Piece {
  /** The input that its stream is given. */
  readonly from: number;
  readonly to: number;
  /** Until here the stream only learns, and need give no sound. */
  readonly heard: number;
  /** The output that is its own. It also gives the tile after `end`, over which the next piece fades in. */
  readonly start: number;
  readonly end: number;
}

/**
 * How long a stream runs before its output is used. The slowest memories of an adaptive method are those of onsets
 * (2 s) and of steering (3 s); longer brings it closer to an unbroken stream, and costs time at every seam. Beyond its
 * filters, a linear method has only the high-pass, which at its lowest corner decays by 200 dB in a second.
 */
const RUN_IN_SECONDS = { adaptive: 4, linear: 1 };
/** The stages that follow the beams forget sooner, so they run only for the end of a run-in, which then costs less. */
const HEARD_RUN_IN = { seconds: 1, cost: 0.6 };
/** A shorter piece spends too much on its run-in. A longer one takes more disk while it waits to be written. */
export const PIECE_SECONDS = { shortest: 8, longest: 60 };
/** The length of a crossfade. Longer hides a change of directions better, and blends two versions for longer. */
const TILE_SECONDS = 0.085;
/** Stages that skip frames, as the ceiling does, are in step again after this many. */
const SKIPPING_FRAMES = 4;

/** Samples in a tile, which is the unit in which encoded audio is passed on. Seams lie between tiles. */
export function tileLengthOf(sampleRate: number): number {
  return Math.ceil(TILE_SECONDS * sampleRate);
}

/** As many of `jobs` as a recording of this length can keep busy. */
export function usefulJobs(jobs: number, seconds: number): number {
  return Math.max(1, Math.min(jobs, Math.floor(seconds / PIECE_SECONDS.shortest)));
}

/** Pieces of equal work, and equally many for each job, so that the jobs finish together. */
export function cutIntoPieces(design: EncoderDesign, length: number, jobs: number): Piece[] {
  const { sampleRate, latency, filters, parametric } = design;
  const tile = tileLengthOf(sampleRate);
  const period = periodOf(design);
  const runIn = filters ? RUN_IN_SECONDS.linear * sampleRate + filters.taps : RUN_IN_SECONDS.adaptive * sampleRate;
  const heardRunIn = HEARD_RUN_IN.seconds * sampleRate + (parametric?.fallback?.filters.taps ?? 0);
  // The first piece needs no run-in, and is longer instead.
  const more = Math.min(HEARD_RUN_IN.cost * runIn, PIECE_SECONDS.shortest * sampleRate);
  const count = jobs * Math.ceil((length - more) / (jobs * (PIECE_SECONDS.longest * sampleRate - more)));
  const seamAt = (index: number): number => {
    if (index === 0 || index === count) return (index / count) * length;
    return tile * Math.round((more + (index * (length - more)) / count) / tile);
  };
  return Array.from({ length: count }, (_, index) => {
    const [start, end] = [seamAt(index), seamAt(index + 1)];
    const [from, heard] = [runIn, heardRunIn].map((lead) => Math.max(0, period * Math.floor((start - lead) / period)));
    // The stream's end, where it has to guess what follows, is out of sight of all that is used.
    return { from, heard, start, end, to: Math.min(length, end + tile + latency + period) };
  });
}

/**
 * A stream that starts at a multiple of this has the frames, the renewals and the track records of an unbroken one.
 * Its decorrelated sound then has the same delays too, so a crossfade keeps the level.
 */
function periodOf({ filters, parametric, neural }: EncoderDesign): number {
  if (filters) return quickestHopOf(filters);
  const { hop = 1 } = (parametric ?? neural)?.tiling ?? {};
  const paces = parametric ? [parametric.tiling.framesPerRenewal, framesPerRecordOf(parametric.tiling)] : [];
  return hop * paces.reduce(leastCommonMultiple, SKIPPING_FRAMES);
}

function leastCommonMultiple(a: number, b: number): number {
  let multiple = a;
  while (multiple % b > 0) multiple += a;
  return multiple;
}
