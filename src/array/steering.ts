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
  const { floats } = workspace.heap;
  for (let row = 0; row < rowCount; row++) {
    for (let bin = 0; bin < bins; bin++) {
      const from = 2 * (row * table.bins + tableBins[bin]);
      const to = spectra.indexOf(bin, row);
      floats[to] = table.spectra[from];
      floats[to + LANES] = table.spectra[from + 1];
    }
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
