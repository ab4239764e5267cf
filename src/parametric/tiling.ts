import { LANES } from "../kernels/view.js";
import { hopOf } from "../signal/transforms/stft.js";
import { HIGHEST_ANALYSED_HZ, type MethodSettings } from "./settings.js";

/** The default method probes bins this share of their frequency apart. Closer hears more, and costs time. */
const PROBE_SPACING = 0.15;
/** Above this, real arrays are too far from their drawings to say where a sound is. */
const HIGHEST_PROBE_HZ = 16_000;
/** With no lookahead, directions are late already, so they are renewed sooner. Fewer frames cost time. */
const LIVE_FRAMES_PER_RENEWAL = 2;
/** The ratio of a band's edges. Bins in one band share their candidate directions. */
const DIRECTION_BAND_RATIO = 1.6;
/** The first band reaches this far. Lower, edges would be a few bins apart, and cut through partials. */
const LOWEST_BAND_HZ = 1400;
/** A shorter hop leaves too few bins to make bands of. */
const SHORTEST_HOP = 32;

/** How time and frequency are divided. */
export interface Tiling {
  /** Samples from frame to frame. A frame is two hops long, and has hop + 1 bins. */
  readonly hop: number;
  readonly hopSeconds: number;
  readonly binHz: number;
  /** The bins below this one are encoded parametrically. */
  readonly analysedBins: number;
  /** The bins in which sources are counted and scanned for. */
  readonly probes: readonly number[];
  /** Band b runs from bin bandEdges[b] up to bandEdges[b + 1]. */
  readonly bandEdges: readonly number[];
  /** The covariance's weight for each frame, oldest first. They sum to 1. */
  readonly taper: readonly number[];
  /** How many of those frames come after the one that they serve. */
  readonly framesAhead: number;
  readonly framesPerRenewal: number;
  /** Whether an onset renews the directions, since the next renewal could come too late. */
  readonly renewsOnOnsets: boolean;
  /** Whether new sound is seen a whole renewal ahead, so that the search may rest. */
  readonly allowsRests: boolean;
}

/** The part of a tiling that follows from the settings alone. */
export interface Timing extends Pick<Tiling, "hop" | "hopSeconds" | "binHz" | "analysedBins" | "framesPerRenewal"> {
  /** Frames that the covariance reaches to either side. */
  readonly reach: number;
  /** The most frames that it may look ahead. */
  readonly framesAllowed: number;
}

export function timingOf(settings: MethodSettings, sampleRate: number, lookaheadSeconds = Infinity): Timing {
  const hop = Math.max(SHORTEST_HOP, hopOf(settings.window, sampleRate));
  const hopSeconds = hop / sampleRate;
  const binHz = sampleRate / (2 * hop);
  return {
    hop,
    hopSeconds,
    binHz,
    analysedBins: Math.min(hop + 1, LANES * Math.ceil(HIGHEST_ANALYSED_HZ / binHz / LANES)),
    framesPerRenewal: Math.max(1, Math.round(settings.renewalSeconds / hopSeconds)),
    reach: Math.max(1, Math.round(settings.covarianceReach / hopSeconds)),
    framesAllowed: Math.floor(lookaheadSeconds / hopSeconds + 1e-9),
  };
}

/** Each bin stands alone, and all frames weigh the same. */
export function tileInBins({ reach, framesAllowed, ...timing }: Timing): Tiling {
  return {
    ...timing,
    probes: Array.from({ length: timing.analysedBins }, (_, bin) => bin),
    bandEdges: Array.from({ length: timing.analysedBins + 1 }, (_, bin) => bin),
    taper: normalised(Array.from({ length: 2 * reach }, () => 1)),
    framesAhead: Math.min(reach - 1, framesAllowed),
    renewsOnOnsets: false,
    allowsRests: false,
  };
}

/** A few probed bins serve wide bands, and frames are weighted by a triangle. */
export function tileInBands({ reach, framesAllowed, ...timing }: Timing): Tiling {
  const { analysedBins, binHz, framesPerRenewal } = timing;
  const framesAhead = Math.min(reach, framesAllowed);
  // The triangle is centred on the frames that one renewal serves, as far as the lookahead allows.
  const centre = Math.min((framesPerRenewal - 1) / 2, framesAhead);
  const framesBack = Math.floor(reach - centre);
  const triangle = Array.from(
    { length: framesBack + 1 + framesAhead },
    (_, frame) => reach + 1 - Math.abs(frame - framesBack - centre),
  );
  return {
    ...timing,
    probes: stepsBelow(Math.min(analysedBins - 1, HIGHEST_PROBE_HZ / binHz), 2, (bin) =>
      Math.max(1, PROBE_SPACING * bin),
    ),
    bandEdges: edgesOf(analysedBins, DIRECTION_BAND_RATIO).filter(
      (edge) => edge === 0 || edge * binHz > LOWEST_BAND_HZ,
    ),
    taper: normalised(triangle),
    framesAhead,
    framesPerRenewal: framesAhead === 0 ? LIVE_FRAMES_PER_RENEWAL : framesPerRenewal,
    renewsOnOnsets: framesAhead < framesPerRenewal,
    allowsRests: framesAhead >= framesPerRenewal,
  };
}

/** Holds each frame back for at least `frames`, with no weight for those that this adds. */
export function heldBack(tiling: Tiling, frames: number): Tiling {
  const added = Array.from({ length: Math.max(0, frames - tiling.framesAhead) }, () => 0);
  return { ...tiling, taper: [...tiling.taper, ...added], framesAhead: tiling.framesAhead + added.length };
}

/** Edges that grow by about `ratio` and end at `bins`. All but the last are whole vectors. */
export function edgesOf(bins: number, ratio: number): number[] {
  const stepFrom = (bin: number): number => LANES * Math.max(1, Math.round(((ratio - 1) * bin) / LANES));
  return [...stepsBelow(bins / Math.sqrt(ratio), 0, stepFrom), bins];
}

/** For each analysed bin, its band. */
export function bandOfEachBin({ bandEdges }: Tiling): number[] {
  return bandEdges.slice(1).flatMap((end, band) => Array.from({ length: end - bandEdges[band] }, () => band));
}

function stepsBelow(end: number, first: number, stepFrom: (bin: number) => number): number[] {
  const bins: number[] = [];
  for (let bin = first; bin < end; bin += Math.round(stepFrom(bin))) bins.push(bin);
  return bins;
}

function normalised(weights: number[]): number[] {
  const sum = weights.reduce((total, weight) => total + weight, 0);
  return weights.map((weight) => weight / sum);
}
