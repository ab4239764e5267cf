// Remembers the corrections of the directions from which sound has come, and measures the model's misfit by them.

import { assign, atMost, sumRows, times } from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import type { Ramps } from "../../kernels/ramps.js";
import type { Workspace } from "../../kernels/workspace.js";
import { dot, RADIANS_PER_DEGREE } from "../../math/direction.js";
import type { Misfit } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { Directions } from "../locate/directions.js";
import { APART, createHeardDirections, type HeardDirections } from "./heard-directions.js";

/** Directions that are remembered. The one with the least evidence makes room for a new one. */
const MOST_DIRECTIONS = 12;
/** Candidates this close share their corrections. */
const SAME_COSINE = Math.cos(12 * RADIANS_PER_DEGREE);
/** How long evidence lasts while its direction is in use. Longer is steadier, and follows a change more slowly. */
const MEMORY_SECONDS = 3;
/** The misfit is judged here, where it decides the directions. */
const JUDGED_HZ = { low: 700, high: 6000 };
/** The share of a steering vector's power that the model misses, from which it counts as a departure, and fully. */
const DEPARTURE = { from: 0.003, to: 0.013 };

export interface CorrectionTable extends Pick<HeardDirections, "news" | "departures"> {
  /** Tells the ramps which remembered direction each candidate has. */
  recall(directions: Directions): void;
  /** Takes in the news of those directions. */
  learn(): void;
}

/** The `ramps` have cells with these `edges`. */
export function createCorrectionTable(
  { microphoneCount, mostSources, tiling }: ParametricDesign,
  edges: readonly number[],
  ramps: Ramps,
  misfit: Misfit,
  workspace: Workspace,
): CorrectionTable {
  const { bandEdges, binHz, hopSeconds, framesPerRenewal } = tiling;
  const firstCells = bandEdges.map((edge) => edges.indexOf(edge));
  const keptInUse = Math.exp((-hopSeconds * framesPerRenewal) / MEMORY_SECONDS);
  const heard = createHeardDirections(
    { bins: MOST_DIRECTIONS, rows: edges.length, columns: microphoneCount },
    workspace,
  );
  const places = Array.from({ length: MOST_DIRECTIONS }, () => new Float64Array(3));
  const isUsed = new Uint8Array(MOST_DIRECTIONS);
  /** How much of its evidence a direction that is not in use still counts for. */
  const fades = new Float64Array(MOST_DIRECTIONS);
  const strengths = new Float64Array(MOST_DIRECTIONS);
  const [lasting, kept, doubt, evidence, missed, total] = Array.from({ length: 6 }, () =>
    workspace.reals(MOST_DIRECTIONS),
  );

  /** −1 where all are in use. */
  const entryOf = (direction: Float64Array): number => {
    let nearest = -1;
    let weakest = -1;
    let closest = SAME_COSINE;
    for (let index = 0; index < MOST_DIRECTIONS; index++) {
      const cosine = dot(places[index], direction);
      if (cosine > closest) {
        nearest = index;
        closest = cosine;
      }
      if (!isUsed[index] && (weakest < 0 || strengths[index] < strengths[weakest])) weakest = index;
    }
    return nearest < 0 && weakest >= 0 ? restart(weakest, direction) : nearest;
  };
  const restart = (entry: number, direction: Float64Array): number => {
    places[entry].set(direction);
    assign(lasting, 1);
    lasting.set(0, entry);
    heard.forget(lasting);
    return entry;
  };

  const recall = ({ counts, vectors }: Directions): void => {
    isUsed.fill(0);
    for (let band = 0; band < counts.length; band++) {
      for (let source = 0; source < mostSources; source++) {
        const entry = source < counts[band] ? entryOf(vectors[band][source]) : -1;
        if (entry >= 0) isUsed[entry] = 1;
        for (let cell = firstCells[band]; cell < firstCells[band + 1]; cell++) ramps.setOwner(cell, source, entry);
      }
    }
  };

  const judged = workspace.constants(edges.length, 1, (knot) =>
    Number(knot + APART < edges.length && edges[knot] * binHz > JUDGED_HZ.low && edges[knot] * binHz < JUDGED_HZ.high),
  );
  const weights = workspace.reals(MOST_DIRECTIONS, edges.length);
  const settle = recorded(workspace, () => {
    heard.settle(kept, doubt);
    sumRows(evidence, heard.evidence.transposed);
    const [lower, upper] = [0, APART].map((first) => heard.evidence.rowRange(first, edges.length - APART));
    atMost(weights.rowRange(0, lower.rows), lower, upper);
    times(weights, weights, judged);
    sumRows(missed, weights.transposed, heard.sharedPowers.transposed);
    sumRows(total, weights.transposed);
  });

  const learn = (): void => {
    for (let entry = 0; entry < MOST_DIRECTIONS; entry++) kept.set(isUsed[entry] ? keptInUse : 1, entry);
    assign(doubt, misfit.doubt);
    settle();
    let allMissed = 0;
    let all = 1e-9;
    for (let entry = 0; entry < MOST_DIRECTIONS; entry++) {
      fades[entry] = isUsed[entry] ? 1 : keptInUse * fades[entry];
      strengths[entry] = fades[entry] * evidence.get(entry);
      allMissed += fades[entry] * missed.get(entry);
      all += fades[entry] * total.get(entry);
    }
    misfit.departure = Math.max(0, Math.min(1, (allMissed / all - DEPARTURE.from) / (DEPARTURE.to - DEPARTURE.from)));
  };
  return { news: heard.news, departures: heard.departures, recall, learn };
}
