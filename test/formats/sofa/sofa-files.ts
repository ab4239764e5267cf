// Small SOFA files, of arrays whose responses are known.
import * as hdf5 from "h5wasm";
import { responseOf } from "../../../src/array/response/response.js";
import { anglesOf } from "../../../src/math/direction.js";
import { createRealFft } from "../../../src/signal/transforms/fft.js";

const { FS } = await hdf5.ready;

/** Each variable is [shape, values, attributes]. One with no values takes no room, whatever its shape. */
export function writeSofa(variables, attributes = {}) {
  const file = new hdf5.File("made.sofa", "w");
  const dataType = "Data.Real" in variables ? "TF" : "FIR";
  const all = { Conventions: "SOFA", SOFAConventions: `General${dataType}`, DataType: dataType, ...attributes };
  for (const [name, text] of Object.entries(all)) file.create_attribute(name, text);
  for (const [name, variable] of Object.entries(variables)) {
    if (!variable) continue;
    const [shape, values, own = {}] = variable;
    const ones = shape.map(() => 1);
    const dataset = values
      ? file.create_dataset({ name, shape, data: ArrayBuffer.isView(values) ? values : Float64Array.from(values) })
      : file.create_dataset({ name, shape: ones, maxshape: shape, chunks: ones, data: new Float64Array(1) });
    if (!values) dataset.resize(shape);
    for (const [key, text] of Object.entries(own)) dataset.create_attribute(key, text);
  }
  file.close();
  return FS.readFile("made.sofa");
}

export const spherical = (directions, distance = 2) => [
  [directions.length, 3],
  directions.map(anglesOf).flatMap(({ azimuth, elevation }) => [azimuth, elevation, distance]),
  { Type: "spherical", Units: "degree, degree, metre" },
];

export const cartesian = (points) => [[points.length, 3], points.flat(), { Type: "cartesian", Units: "metre" }];

/** Impulse responses with a gain of 0.1, arriving in the middle of their taps. `gainAt` shapes them, by hertz. */
export function impulseVariables(array, directions, { rate = 16_000, taps = 64, gainAt = () => 1 } = {}) {
  const fft = createRealFft(taps);
  const frequencies = Array.from({ length: taps / 2 + 1 }, (_, bin) => (bin * rate) / taps);
  const exact = responseOf(array, frequencies);
  const recorded = (spectrum) =>
    spectrum.map((part, at) => 0.1 * gainAt(frequencies[at >> 1]) * (-1) ** (at >> 1) * part);
  const values = directions.flatMap((each) => exact(each).flatMap((spectrum) => [...fft.inverse(recorded(spectrum))]));
  return {
    "Data.IR": [[directions.length, array.microphones.length, taps], values],
    "Data.SamplingRate": [[1], [rate]],
    SourcePosition: spherical(directions),
  };
}

/** A `sign` of −1 writes a delay as exp(+jωτ). */
export function transferVariables(array, directions, frequencies, sign = 1) {
  const exact = responseOf(array, frequencies);
  const values = directions.flatMap((each) => exact(each).flatMap((spectrum) => [...spectrum]));
  const shape = [directions.length, array.microphones.length, frequencies.length];
  return {
    "Data.Real": [shape, values.filter((_, at) => at % 2 === 0)],
    "Data.Imag": [shape, values.filter((_, at) => at % 2 === 1).map((part) => sign * part)],
    N: [[frequencies.length], frequencies],
    SourcePosition: spherical(directions),
  };
}

/** Two ears on a rigid sphere, the left first. */
export const head = { sphereRadius: 0.09, microphones: [{ position: [0, 0.09, 0] }, { position: [0, -0.09, 0] }] };
