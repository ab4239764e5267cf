// Refuses filters too large to design, before any memory is taken.
import { InputError } from "../input-error.js";
import { checkWholeRange } from "./setting-range.js";

export const FEWEST_TAPS = 16;

/** A third of a second at 48 kHz, which resolves 3 Hz. */
const MOST_TAPS = 16385;

/** Bytes of matrices and coefficients. A browser tab can still hold this much, and the copies made of it. */
const MOST_BYTES = 1e9;

export function checkTaps(taps: number): void {
  checkWholeRange("number of taps", taps, FEWEST_TAPS, MOST_TAPS);
}

/** `floats` counts the single-precision numbers that the design would hold at once. */
export function checkMemory(floats: number, taps: number, microphoneCount: number): void {
  if (4 * floats <= MOST_BYTES) return;
  throw new InputError(
    `Filters of ${taps} taps for ${microphoneCount} microphones would take ${((4 * floats) / 1e9).toFixed(1)} GB ` +
      `to design, and the limit is ${MOST_BYTES / 1e9} GB. Ask for fewer taps or a lower order.`,
  );
}
