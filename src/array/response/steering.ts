import { createSpectrumMixer } from "../../kernels/steer.js";
import { LANES, type Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { type Blend, blendToward, createBlend, type ResponseTable } from "./response-table.js";
import { indexInRowOf, rowLengthOf, spectrumIndexOf } from "./spectrum-rows.js";

/**
 * Measured rows that would take more bytes than this are not copied to the kernels, but blended where they are. Lower saves
 * memory and time at the start, and costs time for each vector.
 */
const MOST_COPIED_BYTES = 2 ** 25;

/** Steering vectors for any direction, on or off a grid. Allocates nothing. */
export interface Steering {
  readonly bins: number;
  readonly microphoneCount: number;
  /** Writes the response to a unit vector into one column of `out` [microphone × any], in bins `from` up to `to`. */
  write(out: Matrices, column: number, direction: ArrayLike<number>, from?: number, to?: number): void;
}

export interface TunableSteering extends Steering {
  /**
   * Picks other places in the table for the first bins, also between two. Only a change costs anything, and gives true.
   */
  retune(places: ArrayLike<number>): boolean;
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
  const isCopied = table.kind !== "measured" || 4 * rowCount * rowLengthOf(bins) <= MOST_COPIED_BYTES;
  const spectra = workspace.series(bins, 1, isCopied ? rowCount : microphoneCount).transposed;
  if (isCopied) copyRows(spectra, table, tableBins);
  const blender = isCopied ? undefined : createTableBlender(spectra, table, tableBins);
  const mixer = createSpectrumMixer(spectra, hertz, microphoneCount, workspace);
  const blend = createBlend();
  return {
    bins,
    microphoneCount,
    write(out, column, direction, from = 0, to = out.bins) {
      for (let microphone = 0; microphone < microphoneCount; microphone++) {
        blendToward(table, microphone, direction, blend);
        blender?.resolve(blend, microphone, from, Math.min(to, bins));
        mixer.setRecipe(microphone, blend);
      }
      mixer.write(out, column, from, to);
    },
    retune(places) {
      let hasChanged = false;
      for (let bin = 0; bin < places.length; bin++) {
        if (places[bin] === tableBins[bin]) continue;
        hasChanged = true;
        tableBins[bin] = places[bin];
        hertz.set(places[bin] * binHz, bin);
        if (blender) blender.tune(bin, places[bin]);
        else copyBin(spectra, bin, table, places[bin]);
      }
      return hasChanged;
    },
  };
}

interface TableBlender {
  /**
   * Sums a blend's three terms into one row of the kernels, in bins `from` up to `to`, and makes that row its only
   * term.
   */
  resolve(blend: Blend, row: number, from: number, to: number): void;
  /** Takes `bin` from this place in the table. */
  tune(bin: number, place: number): void;
}

function createTableBlender(out: Matrices, { bins, spectra }: ResponseTable, picked: readonly number[]): TableBlender {
  const rowLength = rowLengthOf(bins);
  const targets = Int32Array.from(picked.keys(), indexInRowOf);
  const [belows, aboves] = [0, 1].map(() => new Int32Array(picked.length));
  const shares = new Float64Array(picked.length);
  /** From this vector's first bin on, the bins are where the table has them. */
  let firstPlain = 0;
  const tune = (bin: number, place: number): void => {
    if (place !== bin) firstPlain = Math.max(firstPlain, bin + LANES - (bin % LANES));
    belows[bin] = indexInRowOf(Math.floor(place));
    aboves[bin] = indexInRowOf(Math.ceil(place));
    shares[bin] = place - Math.floor(place);
  };
  for (const [bin, place] of picked.entries()) tune(bin, place);
  return {
    tune,
    resolve({ rows, weights }, row, from, to) {
      const { floats } = out.heap;
      const first = out.indexOf(0, row);
      const a = rows[0] * rowLength;
      const b = rows[1] * rowLength;
      const c = rows[2] * rowLength;
      const p = weights[0];
      const q = weights[1];
      const r = weights[2];
      for (let at = rowLengthOf(Math.max(firstPlain, from - (from % LANES))), end = rowLengthOf(to); at < end; at++) {
        floats[first + at] = p * spectra[a + at] + q * spectra[b + at] + r * spectra[c + at];
      }
      for (let bin = from; bin < Math.min(to, firstPlain); bin++) {
        const at = belows[bin];
        const target = first + targets[bin];
        floats[target] = p * spectra[a + at] + q * spectra[b + at] + r * spectra[c + at];
        floats[target + LANES] =
          p * spectra[a + at + LANES] + q * spectra[b + at + LANES] + r * spectra[c + at + LANES];
        if (shares[bin] === 0) continue;
        for (let part = 0; part <= LANES; part += LANES) {
          const next = aboves[bin] + part;
          const above = p * spectra[a + next] + q * spectra[b + next] + r * spectra[c + next];
          floats[target + part] += shares[bin] * (above - floats[target + part]);
        }
      }
      rows.fill(row);
      weights.fill(0)[0] = 1;
    },
  };
}

/** Whole vectors at the start that are picked in order are copied in one piece. */
function copyRows(out: Matrices, table: ResponseTable, picked: readonly number[]): void {
  const [first] = picked;
  let run = 0;
  while (first % LANES === 0 && picked[run] === first + run) run++;
  run -= run % LANES;
  const { floats } = out.heap;
  const { spectra } = table;
  const sources = Int32Array.from(picked, (place) => indexInRowOf(Math.floor(place)));
  for (let row = 0; row < table.rowCount; row++) {
    const from = spectrumIndexOf(table.bins, row, 0);
    const to = out.indexOf(0, row);
    if (run > 0) floats.set(spectra.subarray(from + sources[0], from + sources[0] + 2 * run), to);
    for (let bin = run; bin < sources.length; bin++) {
      floats[to + indexInRowOf(bin)] = spectra[from + sources[bin]];
      floats[to + indexInRowOf(bin) + LANES] = spectra[from + sources[bin] + LANES];
    }
  }
  for (const [bin, place] of picked.entries()) if (!Number.isInteger(place)) copyBin(out, bin, table, place);
}

/** Copies one bin of every row from a `place` in the table, which may lie between two of its bins. */
function copyBin(out: Matrices, bin: number, { bins, spectra }: ResponseTable, place: number): void {
  const { floats } = out.heap;
  const share = place - Math.floor(place);
  const below = spectrumIndexOf(bins, 0, Math.floor(place));
  const above = spectrumIndexOf(bins, 0, Math.ceil(place));
  const rowLength = rowLengthOf(bins);
  const { rowStride } = out.layout;
  for (let from = 0, to = out.indexOf(bin); from < spectra.length; from += rowLength, to += rowStride) {
    floats[to] = (1 - share) * spectra[from + below] + share * spectra[from + above];
    floats[to + LANES] = (1 - share) * spectra[from + below + LANES] + share * spectra[from + above + LANES];
  }
}
