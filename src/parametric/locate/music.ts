import { createMaps, scan } from "../../kernels/scan.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { ParametricDesign } from "../design.js";
import type { Subspaces } from "../detect/subspaces.js";
import { createDirections, type Locator } from "./directions.js";
import { createPeakFinder } from "./peaks.js";

/** MUSIC as published: in each bin by itself, on the grid (McCormack et al. 2022, eq 19). */
export function createMusic(design: ParametricDesign, { basis, counts }: Subspaces, workspace: Workspace): Locator {
  const { grid, mostSources, apartDegrees } = design;
  const bins = design.tiling.probes.length;
  const steering = workspace.load(grid.steering);
  const stored = workspace.loadReals(grid.energies);
  const energies = Array.from({ length: bins }, (_, bin) => stored.valuesOf(bin));
  const maps = createMaps(bins, grid.directions.length, workspace);
  const findPeaks = createPeakFinder(grid, apartDegrees, workspace);
  const peaks = new Int32Array(mostSources);
  const directions = createDirections(bins, mostSources);
  const search = (): void => {
    scan(maps, basis, steering);
    for (let bin = 0; bin < bins; bin++) {
      const map = maps.rows[bin].values;
      const energy = energies[bin];
      // −‖Vₙᴴ T a‖² has its peaks where the pseudospectrum has.
      for (let index = 0; index < energy.length; index++) map[index] = (map[index] - 1) * energy[index];
      directions.counts[bin] = findPeaks(peaks, maps.rows[bin], counts[bin]);
      for (let source = 0; source < directions.counts[bin]; source++) {
        directions.vectors[bin][source].set(grid.directions[peaks[source]]);
      }
    }
  };
  return { steps: [search], found: directions };
}
