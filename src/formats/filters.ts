import type { FilterMatrix } from "../signal/filter-matrix.js";
import { encodeWav } from "./wav/writer.js";

/** One channel per output, with the inputs' filters one after another. */
export function formatFilterWav({ inputs, outputs, taps, sampleRate, coefficients }: FilterMatrix): Uint8Array {
  const length = inputs * taps;
  const channels = Array.from({ length: outputs }, (_, row) => coefficients.subarray(row * length, (row + 1) * length));
  return encodeWav(channels, sampleRate);
}

/** What the WAV file cannot say. `design` tells what made the filters. */
export function formatFilterJson({ inputs, outputs, taps, delay, sampleRate }: FilterMatrix, design: object): string {
  const content = { format: "parambi-filters", version: 1, inputs, outputs, taps, delay, rate: sampleRate, design };
  return `${JSON.stringify(content, null, 2)}\n`;
}
