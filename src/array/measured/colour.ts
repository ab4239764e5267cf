// The colour that all of a measured array's responses share. An encoder undoes whatever its table holds, so keeping
// the table's colour within a range bounds every method at once.
import { LANES } from "../../kernels/view.js";
import { rowLengthOf, spectrumIndexOf } from "../response/spectrum-rows.js";

/** Decibels around a set's usual level. */
export interface ColourRange {
  readonly lowest: number;
  readonly highest: number;
}

/** What an encoder undoes. A dip may be the loudspeaker's. A peak is only turned down, and an ear's own reaches 20 dB. */
export const UNDONE_DB: ColourRange = { lowest: -12, highest: 24 };

/** This far below the usual level, in decibels, responses are taken for noise or rounding, which tells no direction. */
export const SILENT_DB = -40;

/** The most rows from which the colour is taken. More are no steadier, and take longer. */
const JUDGED_ROWS = 4000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Scales each bin of `spectra` (`spectrum-rows.ts`) so that its mean power lies within `range` of `usualPower`. That
 * changes no direction. A silent bin that must be raised takes the responses of the nearest one that is not.
 */
export function confineColour(spectra: Float32Array, bins: number, usualPower: number, range: ColourRange): void {
  const [lowest, highest, silent] = [range.lowest, range.highest, SILENT_DB].map((db) => usualPower * 10 ** (db / 10));
  const rowLength = rowLengthOf(bins);
  const powers = meanPowersOf(spectra, bins);
  const sounding = [...powers.keys()].filter((bin) => powers[bin] >= Math.min(silent, lowest));
  const write = (bin: number, from: number, gain: number): void => {
    const [to, source] = [bin, from].map((each) => spectrumIndexOf(bins, 0, each));
    for (let row = 0; row < spectra.length; row += rowLength) {
      spectra[row + to] = gain * spectra[row + source];
      spectra[row + to + LANES] = gain * spectra[row + source + LANES];
    }
  };
  if (sounding.length === 0) {
    // Only the microphones' leads are known.
    for (let at = 0; at < spectra.length; at++) spectra[at] = at % (2 * LANES) < LANES ? 1 : 0;
    return;
  }
  for (const bin of sounding) {
    const confined = Math.min(highest, Math.max(lowest, powers[bin]));
    if (confined !== powers[bin]) write(bin, bin, Math.sqrt(confined / powers[bin]));
  }
  for (let bin = 0, nearest = 0; bin < bins; bin++) {
    while (sounding[nearest + 1] - bin < bin - sounding[nearest]) nearest++;
    if (sounding[nearest] !== bin) write(bin, sounding[nearest], 1);
  }
}

function meanPowersOf(spectra: Float32Array, bins: number): Float64Array {
  const rowLength = rowLengthOf(bins);
  const sums = new Float64Array(rowLength);
  const rows = spectra.length / rowLength;
  const count = Math.min(rows, JUDGED_ROWS);
  // Steps of the golden ratio fall evenly on all microphones, however many there are.
  for (let step = 0; step < count; step++) {
    const row = count < rows ? Math.floor(rows * ((step * GOLDEN) % 1)) : step;
    addSquares(sums, spectra, row * rowLength);
  }
  return Float64Array.from({ length: bins }, (_, bin) => {
    const at = spectrumIndexOf(bins, 0, bin);
    return (sums[at] + sums[at + LANES]) / count;
  });
}

function addSquares(sums: Float64Array, values: Float32Array, first: number): void {
  for (let at = 0; at < sums.length; at++) {
    const value = values[first + at];
    sums[at] += value * value;
  }
}
