// Where sound has come from at its onsets, when the room had not yet joined in.
import { sumRows } from "../../kernels/elementwise.js";
import { createBinPicker } from "../../kernels/gather.js";
import { blendMaps, type Maps } from "../../kernels/scan.js";
import type { Floats, Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { Subspaces } from "../detect/subspaces.js";
import { TINY } from "../settings.js";
import { wideWeightsOf } from "./pooling.js";

/** Longer is steadier, and follows a moving source more slowly. */
const MEMORY_SECONDS = 2;
/** A probe whose energy is not rising counts this much. */
const SUSTAIN_WEIGHT = 0.05;
/** The share of a probe's recent peak that each frame keeps. */
const PEAK_KEPT = 0.8;
/** Until this much has been heard, the memory speaks softly. */
const FIRST_EVIDENCE = 0.3;

/**
 * The heights of the onsets' highest peaks, over their maps' means, between which a scene counts as less and less
 * reverberant, and the search as less and less vague. A plane wave that fits the model stands about 2 high.
 */
const HEIGHT = { reverberant: 1.3, dry: 1.9, vague: 0.9, clear: 1.4 };

export interface MapMemory {
  /** From 0 where onsets are plane waves, to 1. */
  readonly reverberance: number;
  /** Of the onsets' highest peaks, over their maps' means. */
  readonly height: number;
  /** Adds the probes' present maps. */
  add(subspaces: Subspaces): void;
}

/**
 * Remembers the probes' `maps` in `out` [direction], and tells the misfit how vague they are.
 * `weights` has a place for each of the maps; those past the probes are the caller's to set.
 */
export function createMapMemory(
  { tiling, grid }: ParametricDesign,
  { snapshotPowers, weights: taper, ring, misfit, sinceSearch }: WhitenedCovariance,
  maps: Maps,
  weights: Floats,
  out: Floats,
  workspace: Workspace,
): MapMemory {
  const probes = tiling.probes.length;
  const { length: directions } = grid.directions;
  const frames = snapshotPowers.columns;
  const wide = wideWeightsOf(tiling);
  const bins = new Int32Array(probes);
  const listen = createBinPicker(bins, workspace);
  const modePowers = workspace.reals(probes, snapshotPowers.rows, frames);
  const energies = workspace.reals(probes, frames);
  const present = workspace.floats(out.length);
  const sums = new Float64Array(directions);
  /** The present weight, the sum of all that are remembered, and that sum with each times its peak's height. */
  const evidence = new Float64Array(3);

  const weighByRise = (): void => {
    const { floats } = workspace.heap;
    const { values } = weights;
    let total = 0;
    for (let probe = 0; probe < probes; probe++) {
      let peak = floats[energies.indexOf(probe, (ring.newest + 1) % frames)];
      let all = 0;
      let risen = 0;
      for (let step = 1; step <= frames; step++) {
        const column = (ring.newest + step) % frames;
        const energy = floats[energies.indexOf(probe, column)];
        const weight = floats[taper.indexOf(0, 0, column)];
        all += weight * energy;
        risen += weight * Math.max(0, energy - peak);
        peak = Math.max(energy, PEAK_KEPT * peak);
      }
      values[probe] = wide[probe] * (SUSTAIN_WEIGHT + (risen / (all + TINY)) ** 2);
      total += values[probe];
    }
    for (let probe = 0; probe < probes; probe++) values[probe] /= total;
    evidence[0] = total;
  };

  const add = (subspaces: Subspaces): void => {
    bins.set(subspaces.bins);
    listen(modePowers, snapshotPowers);
    sumRows(energies, modePowers.transposed, subspaces.modeWeights.transposed);
    weighByRise();
    blendMaps(present, maps, weights);

    const kept = Math.exp(-sinceSearch.seconds / MEMORY_SECONDS);
    const map = present.values;
    let top = -Infinity;
    let mean = 0;
    for (let index = 0; index < directions; index++) {
      top = Math.max(top, map[index]);
      mean += map[index] / directions;
    }
    // The cube keeps the peaks, and drops their sidelobes, which would pile up just as well.
    const gain = evidence[0] / ((top - mean) ** 2 + 1e-9);
    evidence[1] = kept * evidence[1] + evidence[0];
    const scale = 1 / (evidence[1] + FIRST_EVIDENCE);
    const remembered = out.values;
    for (let index = 0; index < directions; index++) {
      const height = Math.max(0, map[index] - mean);
      sums[index] = kept * sums[index] + gain * height * height * height;
      remembered[index] = scale * sums[index];
    }

    evidence[2] = kept * evidence[2] + evidence[0] * (top - mean);
    const usual = evidence[2] / evidence[1];
    memory.height = usual;
    misfit.vagueness = Math.max(0, Math.min(1, (HEIGHT.clear - usual) / (HEIGHT.clear - HEIGHT.vague)));
    memory.reverberance = Math.max(0, Math.min(1, (HEIGHT.dry - usual) / (HEIGHT.dry - HEIGHT.reverberant)));
  };
  const memory = { reverberance: 0.5, height: 0.5, add };
  return memory;
}
