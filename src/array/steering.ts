import { createSpectrumMixer } from "../kernels/steer.js";
import { LANES, type Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { blendToward, createBlend, type ResponseTable } from "./response-table.js";

/** Steering vectors for any direction, on or off a grid. Allocates nothing. */
export interface Steering {
  readonly bins: number;
  readonly microphoneCount: number;
  /** Writes the response to a unit vector into one column of `out` [microphone × any], in bins `from` up to `to`. */
  write(out: Matrices, column: number, direction: ArrayLike<number>, from?: number, to?: number): void;
}

export interface TunableSteering extends Steering {
  /** Picks other places in the table for the first bins, also between two. Only a change costs anything. */
  retune(places: ArrayLike<number>): void;
}

/** `picked` lists the table's bins that become bins 0, 1, 2… here. Default: all of them. */
export function createSteering(
  table: ResponseTable,
  workspace: Workspace,
  picked?: readonly number[],
): TunableSteering {
  const { microphoneCount, rowCount, binHz } = table;
  const tableBins = picked?.slice() ?? Array.from({ length: table.bins }, (_, bin) => bin);
  const bins = tableBins.length;
  const hertz = workspace.reals(bins).assign((bin) => tableBins[bin] * binHz);
  const spectra = workspace.series(bins, 1, rowCount).transposed;
  for (let row = 0; row < rowCount; row++) {
    copyBins(workspace.heap.floats, spectra.indexOf(0, row), table.spectra, 2 * row * table.bins, tableBins);
  }
  const mixer = createSpectrumMixer(spectra, hertz, microphoneCount, workspace);
  const blend = createBlend();
  return {
    bins,
    microphoneCount,
    write(out, column, direction, from = 0, to = out.bins) {
      for (let microphone = 0; microphone < microphoneCount; microphone++) {
        blendToward(table, microphone, direction, blend);
        mixer.setRecipe(microphone, blend);
      }
      mixer.write(out, column, from, to);
    },
    retune(places) {
      const { floats } = workspace.heap;
      for (let bin = 0; bin < places.length; bin++) {
        if (places[bin] === tableBins[bin]) continue;
        tableBins[bin] = places[bin];
        hertz.set(places[bin] * binHz, bin);
        const below = Math.floor(places[bin]);
        const share = places[bin] - below;
        const step = share > 0 ? 2 : 0;
        for (let row = 0; row < rowCount; row++) {
          for (let part = 0; part < 2; part++) {
            const from = 2 * (row * table.bins + below) + part;
            const value = (1 - share) * table.spectra[from] + share * table.spectra[from + step];
            floats[spectra.indexOf(bin, row) + part * LANES] = value;
          }
        }
      }
    },
  };
}

/** Copies the picked bins of one row, [bin][re, im] from `from` on, into whole vectors from `to` on. */
function copyBins(out: Float32Array, to: number, spectra: Float32Array, from: number, picked: readonly number[]): void {
  for (let bin = 0; bin < picked.length; bin++) {
    const at = to + 2 * bin - (bin % LANES);
    out[at] = spectra[from + 2 * picked[bin]];
    out[at + LANES] = spectra[from + 2 * picked[bin] + 1];
  }
}
