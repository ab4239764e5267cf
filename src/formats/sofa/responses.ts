// A file's measurements as impulse responses, less those that are missing.
import { magnitudeOf } from "../../array/measured/validate.js";
import { InputError } from "../../input-error.js";
import type { SofaFile } from "./file.js";
import { createMeasurementReader, type Layout } from "./layout.js";
import { isPresent } from "./missing.js";
import { centreResponses, createInversion } from "./transfer-functions.js";

/** Up to this share, silent measurements were never made. More are taken for a side that the device cannot hear. */
const RARELY_SILENT = 0.1;

export interface Responses {
  /** The measurements that are whole. */
  readonly kept: readonly number[];
  /** [kept][receiver][tap] */
  readonly responses: Float32Array;
}

export function readImpulses(layout: Layout, order: readonly number[]): Responses {
  const read = createMeasurementReader(layout.data, layout);
  return collect(order, layout.receivers * layout.length, (index, out) => out.set(read(index)));
}

export function readTransferFunctions(
  file: SofaFile,
  layout: Layout,
  order: readonly number[],
  frequencies: readonly number[],
  taps: number,
): Responses {
  const { data, receivers, length } = layout;
  const imaginary = file.get("Data.Imag");
  if (imaginary.shape.join() !== data.shape.join() || length !== frequencies.length) {
    throw new InputError(`${file.label}: Data.Real, Data.Imag and N differ in size. Export the file again.`);
  }
  const inversion = createInversion(frequencies, taps);
  const readers = [data, imaginary].map((variable) => createMeasurementReader(variable, layout));
  const collected = collect(order, receivers * taps, (index, out) => {
    const [re, im] = readers.map((read) => read(index));
    if (!isPresent(magnitudeOf(re) + magnitudeOf(im))) out.fill(Number.NaN);
    else for (let each = 0; each < receivers; each++) inversion.write(out.subarray(each * taps), re, im, each * length);
  });
  centreResponses(collected.responses, taps);
  return collected;
}

/** `write` gives a measurement's `size` values. Those that are kept close ranks in place. */
function collect(order: readonly number[], size: number, write: (index: number, out: Float32Array) => void): Responses {
  const all = new Float32Array(order.length * size);
  const magnitudes = order.map((index, place) => {
    const out = all.subarray(place * size, (place + 1) * size);
    write(index, out);
    return magnitudeOf(out);
  });
  const keepsSilence = magnitudes.filter((magnitude) => magnitude === 0).length > RARELY_SILENT * order.length;
  const kept: number[] = [];
  for (const [place, magnitude] of magnitudes.entries()) {
    if (!isPresent(magnitude) || (magnitude === 0 && !keepsSilence)) continue;
    if (kept.length < place) all.copyWithin(kept.length * size, place * size, (place + 1) * size);
    kept.push(order[place]);
  }
  return { kept, responses: all.subarray(0, kept.length * size) };
}
