// What the commands that write audio say about it.
import { InputError } from "../src/input-error.js";

/** Full scale is 1. */
export function describeLevel(peak: number): string {
  if (peak === 0) return "silent";
  const headroom = peak > 1 ? " (kept in float; turn it down before playing)" : "";
  return `peak ${(20 * Math.log10(peak)).toFixed(1)} dBFS${headroom}`;
}

/** Other programs would trust these names, and a player takes .amb for FuMa, which points the wrong way. */
export function checkOutputName(output: string): void {
  if (!/\.(amb|aiff?|caf|flac|m4a|mp3|mp4|ogg|opus|w64)$/i.test(output)) return;
  throw new InputError(`${output} names another format, but the output is WAV.\nEnd the name with .wav.`);
}
