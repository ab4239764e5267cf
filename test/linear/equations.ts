// The slow and obvious algebra that the designs are held against.
import { inverse, Matrix } from "ml-matrix";
import { harmonicsOf } from "../../src/math/harmonics.js";
import { adjoint, build, distance, identity, norm, product, range, scaled, sum } from "../kernels/twins.js";
import { encoderAt } from "./filter-response.js";

export const decibels = (amplitude) => 20 * Math.log10(amplitude);
export const differenceDb = (found, wanted) => decibels(distance(found, wanted) / norm(wanted));

/** [N3D channel × direction] */
export function harmonicMatrix(order, directions) {
  const harmonics = harmonicsOf(order, directions);
  return build((order + 1) ** 2, directions.length, (channel, index) => [harmonics[index][channel], 0]);
}

/** Of a complex matrix, through the real one of twice its size. */
export function inverseOf(a) {
  const size = a.length;
  const blocks = build(2 * size, 2 * size, (row, column) => {
    const [re, im] = a[row % size][column % size];
    return row < size === column < size ? re : row < size ? -im : im;
  });
  const solved = inverse(new Matrix(blocks));
  return build(size, size, (row, column) => [solved.get(row, column), solved.get(size + row, column)]);
}

/** target Aᴴ (A Aᴴ + load I)⁻¹ */
export function leastSquares(target, steering, load) {
  const loaded = sum(product(steering, adjoint(steering)), scaled(identity(steering.length), load));
  return product(product(target, adjoint(steering)), inverseOf(loaded));
}

/** The largest gain for sensor noise of any output, on and between the bins of the design. */
export function noiseGainDb(filters, responseAt = encoderAt) {
  const frequencies = range(60).map((step) => (filters.sampleRate / 2) * 0.89 ** step);
  return decibels(Math.max(...frequencies.flatMap((hertz) => responseAt(filters, hertz).map((row) => norm([row])))));
}

/** How far filters are from much longer ones of the same design, at worst. Ringing and time aliasing show here. */
export function truncationDb(short, long, frequencies) {
  return Math.max(...frequencies.map((hertz) => differenceDb(encoderAt(short, hertz), encoderAt(long, hertz))));
}
