import { blendMaps, createMaps, scan } from "../../kernels/scan.js";
import { LANES } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { Subspaces } from "../detect/subspaces.js";
import { TINY } from "../settings.js";
import { createDirections, type Locator } from "./directions.js";
import { createHold, fitRuleOf } from "./hold.js";
import { createMapMemory } from "./map-memory.js";
import { createPeakGroups } from "./peak-groups.js";
import { createPeakFinder } from "./peaks.js";
import { ownProbesOf, poolingWeightsOf } from "./pooling.js";
import { createRefiner } from "./refinement.js";

/** The pseudospectrum is −ln(CEILING − p). Nearer to 1 lets one clean bin outvote the rest. */
export const CEILING = 1.04;
/** How many distinct peaks are taken off the grid, highest first. More help crowded scenes, and cost time. */
const MOST_REFINED = 5;
/** A map's floor is the mean of every so many directions. */
const FLOOR_STRIDE = 7;
/**
 * What counts beside the present sound where the model is in full doubt: the memory of past onsets, and the pull toward
 * the usual elevation of sources, as a share of the peaks' height. A peak below `leastHeight` times the highest is then taken for the model's error.
 */
const IN_DOUBT = { memory: 3, pull: 2, leastHeight: 0.3 };

/**
 * MUSIC pooled over frequency as logarithms: aliases move with frequency and sources do not, so sources remain.
 * The worse the model fits, the more it leans on what it has heard before, and on what is usual.
 */
export function createPooledMusic(
  design: ParametricDesign,
  whitened: WhitenedCovariance,
  subspaces: Subspaces,
  workspace: Workspace,
): Locator {
  const { grid, mostSources, apartDegrees, tiling } = design;
  const poolWeights = poolingWeightsOf(tiling);
  // Two more maps follow those of the probes.
  const pullRow = LANES * Math.ceil(tiling.probes.length / LANES);
  const memoryRow = pullRow + 1;
  const [onsetPool, ...pools] = Array.from({ length: 1 + poolWeights.length }, () => workspace.floats(memoryRow + 1));
  const steering = workspace.load(grid.steering);
  const maps = createMaps(memoryRow + 1, grid.directions.length, workspace);
  const pooled = workspace.floats(maps.rows[0].length);
  const findPeaks = createPeakFinder(grid, apartDegrees, workspace);
  const refine = createRefiner(design, whitened.whitening, CEILING, pullRow, workspace);
  const memory = createMapMemory(design, whitened, maps, onsetPool, maps.rows[memoryRow], workspace);
  const hold = createHold(design, whitened, memory, workspace);
  const usualHeight = grid.usualHeight;
  maps.rows[pullRow].values.set(grid.directions.map(([, , z]) => -((z - usualHeight) ** 2)));
  const { misfit } = whitened;
  const directions = createDirections(pools.length, mostSources);
  const groups = createPeakGroups(directions, pools);
  const known = Array.from({ length: MOST_REFINED }, () => new Float64Array(3));
  const peaks = new Int32Array(mostSources);
  const fits = new Float64Array(pools.length);
  const judgedPeaks = fitRuleOf(design).peaks;
  const ownProbes = ownProbesOf(tiling);

  /** Other bands help to say where a band's sources are, but not whether it has any. */
  const hasSources = (band: number, counts: Int32Array): boolean => {
    for (const probe of ownProbes[band]) if (counts[probe] > 0) return true;
    return false;
  };

  /** The pseudospectrum at the best of the first `count` peaks, as the tones among the probes hear it, if there are any. */
  const fitOf = (count: number, weights: Float32Array, emphasis: Float64Array): number => {
    const all = maps.all.values;
    let sum = 0;
    let total = 0;
    for (let probe = 0; probe < emphasis.length; probe++) {
      let best = 0;
      for (let peak = 0; peak < count; peak++) best = Math.max(best, all[probe * pooled.length + peaks[peak]]);
      sum += weights[probe] * emphasis[probe] * best;
      total += weights[probe] * emphasis[probe];
    }
    return sum / (total + TINY);
  };

  const locateOnGrid = (band: number): void => {
    const { counts, emphasis } = subspaces;
    const { values } = pools[band];
    for (let probe = 0; probe < emphasis.length; probe++) values[probe] = poolWeights[band][probe] * emphasis[probe];
    values[pullRow] = IN_DOUBT.pull * misfit.doubt * memory.height;
    values[memoryRow] = IN_DOUBT.memory * misfit.doubt;
    blendMaps(pooled, maps, pools[band]);
    const map = pooled.values;
    let floor = 0;
    for (let index = 0; index < steering.rows; index += FLOOR_STRIDE) floor += map[index];
    floor /= Math.ceil(steering.rows / FLOOR_STRIDE);
    directions.counts[band] = hasSources(band, counts) ? findPeaks(peaks, pooled, mostSources) : 0;
    fits[band] = fitOf(Math.min(directions.counts[band], judgedPeaks), values, emphasis);
    groups.heights[band].fill(0);
    const leastHeight = IN_DOUBT.leastHeight * misfit.doubt * (map[peaks[0]] - floor);
    for (let source = 0; source < directions.counts[band]; source++) {
      const height = map[peaks[source]] - floor;
      if (leastHeight > 0 && height < leastHeight) directions.counts[band] = source;
      else groups.heights[band][source] = height;
      directions.vectors[band][source].set(grid.directions[peaks[source]]);
    }
  };

  const scanProbes = (): void => {
    scan(maps, subspaces.basis, steering, CEILING, subspaces.modeWeights);
    onsetPool.values[pullRow] = IN_DOUBT.pull * misfit.doubt * memory.height;
    memory.add(subspaces);
  };
  const findBandPeaks = (): void => {
    for (let band = 0; band < pools.length; band++) locateOnGrid(band);
  };
  const settlePeaks = (): void => {
    for (let done = 0; done < MOST_REFINED && groups.takeHighest(); done++) {
      refine(groups.direction, subspaces, groups.weights, known);
      known[done].set(groups.direction);
      groups.settle();
    }
    hold.follow(directions, fits);
  };
  return { steps: [scanProbes, findBandPeaks, settlePeaks], found: hold.candidates };
}
