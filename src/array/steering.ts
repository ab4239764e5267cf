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

/** `picked` lists the table's bins that become bins 0, 1, 2… here. Default: all of them. */
export function createSteering(table: ResponseTable, workspace: Workspace, picked?: readonly number[]): Steering {
  const { microphoneCount, rowCount, binHz } = table;
  const tableBins = picked ?? Array.from({ length: table.bins }, (_, bin) => bin);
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
