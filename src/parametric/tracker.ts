import { rowEnergies } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { anglesOf, degreesBetween, type Vector } from "../math/direction.js";
import type { ParametricDesign } from "./design.js";
import type { Directions } from "./directions.js";
import type { Sources } from "./source-vectors.js";

/** Time from record to record. */
const RECORD_SECONDS = 0.1;
/** Within one record, directions this close are one source. */
const GATHER_DEGREES = 15;
/** A source keeps its id if it is heard again this close and this soon. */
const FOLLOW_DEGREES = 20;
const FOLLOW_SECONDS = 3;
/** Weaker than this share of all that was heard, a source is more likely a reflection or chance. */
const LEAST_SHARE = 0.03;
const MOST_SOURCES = 8;

/** One source during one record. */
export interface TrackedSource {
  /** Stays with a source as it moves and through short pauses. Counts from 1. */
  readonly id: number;
  /** Degrees anticlockwise from the front, −180 to 180. */
  readonly azimuth: number;
  /** Degrees above the horizon. */
  readonly elevation: number;
  /** RMS in dBFS, as in the W channel before any source gain. */
  readonly level: number;
}

/** The sources heard during about a tenth of a second, loudest first. The subscriber owns it. */
export interface TrackRecord {
  /** The middle of that time, in seconds from the start of the input. */
  readonly time: number;
  readonly sources: readonly TrackedSource[];
}

export interface Tracker {
  add(directions: Directions, sources: Sources, spectra: Matrices): void;
  /** Reports the frames since the last record. */
  flush(): void;
}

interface Cluster {
  /** The sum of its directions, each weighted by its energy. */
  readonly pull: [number, number, number];
  energy: number;
}

interface Track {
  readonly id: number;
  readonly direction: Vector;
  readonly time: number;
}

/** Joins the directions of all bands into broadband sources, and follows them in time. */
export function createTracker(
  design: ParametricDesign,
  report: (record: TrackRecord) => void,
  workspace: Workspace,
): Tracker {
  const { bandEdges, analysedBins, hop, hopSeconds } = design.tiling;
  const framesPerRecord = Math.round(RECORD_SECONDS / hopSeconds);
  const sensitivity = workspace.loadReals(design.ambience.sensitivity);
  const sourceEnergies = workspace.reals(analysedBins, design.mostSources);
  const heardEnergies = workspace.reals(analysedBins);
  let clusters: Cluster[] = [];
  let tracks: Track[] = [];
  let lastId = 0;
  let heard = 0;
  let firstFrame = 0;
  let frames = 0;

  const follow = (direction: Vector, time: number): number => {
    const free = tracks.filter((track) => track.time < time);
    const known = nearest(free, (track) => degreesBetween(track.direction, direction), FOLLOW_DEGREES);
    const id = known?.id ?? ++lastId;
    tracks = tracks.filter((track) => track !== known && time - track.time < FOLLOW_SECONDS);
    tracks.push({ id, direction, time });
    return id;
  };

  const flush = (): void => {
    if (frames === 0) return;
    const time = (firstFrame + (frames - 1) / 2) * hopSeconds;
    const merged: Cluster[] = [];
    for (const { pull, energy } of clusters.sort(louderFirst)) gather(merged, pull, energy);
    const sources = merged
      .filter(({ energy }) => energy > LEAST_SHARE * heard)
      .sort(louderFirst)
      .slice(0, MOST_SOURCES)
      // By Parseval's theorem, a frame's bins hold hop² times the mean square.
      .map(({ pull, energy }) => ({
        id: follow(pull, time),
        ...anglesOf(pull),
        level: 10 * Math.log10(energy / frames / hop ** 2),
      }));
    clusters = [];
    heard = 0;
    firstFrame += frames;
    frames = 0;
    report({ time, sources });
  };

  const add: Tracker["add"] = ({ counts, vectors }, { signals }, spectra) => {
    rowEnergies(sourceEnergies, signals);
    rowEnergies(heardEnergies, spectra.transposed);
    for (let bin = 0; bin < analysedBins; bin++) heard += heardEnergies.get(bin) / sensitivity.get(bin);
    for (let band = 0; band < counts.length; band++) {
      for (let source = 0; source < counts[band]; source++) {
        let energy = 0;
        for (let bin = bandEdges[band]; bin < bandEdges[band + 1]; bin++) energy += sourceEnergies.get(bin, source);
        const [x, y, z] = vectors[band][source];
        if (energy > 1e-4 * heard) gather(clusters, [x, y, z], energy);
      }
    }
    if (++frames === framesPerRecord) flush();
  };
  return { add, flush };
}

function louderFirst(a: Cluster, b: Cluster): number {
  return b.energy - a.energy;
}

function gather(clusters: Cluster[], direction: Vector, energy: number): void {
  let cluster = nearest(clusters, ({ pull }) => degreesBetween(pull, direction), GATHER_DEGREES);
  if (!cluster) {
    cluster = { pull: [0, 0, 0], energy: 0 };
    clusters.push(cluster);
  }
  const weight = energy / Math.hypot(...direction);
  for (let axis = 0; axis < 3; axis++) cluster.pull[axis] += weight * direction[axis];
  cluster.energy += energy;
}

function nearest<Item>(items: readonly Item[], distanceOf: (item: Item) => number, within: number): Item | undefined {
  let best: Item | undefined;
  let shortest = within;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < shortest) [best, shortest] = [item, distance];
  }
  return best;
}
