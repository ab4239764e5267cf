// Plain float64 complex matrices, as [row][column][re, im], and the way to and from kernel memory.
import fc from "fast-check";
import { Matrices } from "../../src/kernels/view.js";
import { createRandom } from "../../src/math/random.js";

export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const build = (rows, columns, at) => range(rows).map((row) => range(columns).map((column) => at(row, column)));
export const identity = (size) => build(size, size, (row, column) => [row === column ? 1 : 0, 0]);
export const diagonal = (values) => build(values.length, values.length, (i, j) => [i === j ? values[i] : 0, 0]);
export const adjoint = (a) => build(a[0].length, a.length, (row, column) => [a[column][row][0], -a[column][row][1]]);
export const scaled = (a, gain) => a.map((row) => row.map(([re, im]) => [gain * re, gain * im]));
export const sum = (a, b) => a.map((row, i) => row.map(([re, im], j) => [re + b[i][j][0], im + b[i][j][1]]));
export const norm = (a) => Math.sqrt(a.flat().reduce((total, [re, im]) => total + re * re + im * im, 0));
export const distance = (a, b) => norm(sum(a, scaled(b, -1)));
export const noise = (rows, columns, random) => build(rows, columns, () => [random.normal(), random.normal()]);

export const product = (a, b) =>
  build(a.length, b[0].length, (row, column) => {
    let [re, im] = [0, 0];
    for (let k = 0; k < b.length; k++) {
      re += a[row][k][0] * b[k][column][0] - a[row][k][1] * b[k][column][1];
      im += a[row][k][0] * b[k][column][1] + a[row][k][1] * b[k][column][0];
    }
    return [re, im];
  });

/** A Hermitian matrix with these eigenvalues, turned by three random reflections. */
export function withEigenvalues(values, random) {
  return range(3).reduce((matrix) => {
    const axis = noise(values.length, 1, random);
    const mirror = sum(identity(values.length), scaled(product(axis, adjoint(axis)), -2 / norm(axis) ** 2));
    return product(product(mirror, matrix), mirror);
  }, diagonal(values));
}

/** One bin of a real or complex view. */
export function read(view, bin) {
  const sign = view.layout.conjugated ? -1 : 1;
  return build(view.rows, view.columns, (row, column) =>
    view instanceof Matrices
      ? [view.real.get(bin, row, column), sign * view.imaginary.get(bin, row, column)]
      : [view.get(bin, row, column), 0],
  );
}

export function load(workspace, twins) {
  const matrices = workspace.matrices(twins.length, twins[0].length, twins[0][0].length);
  matrices.real.assign((bin, row, column) => twins[bin][row][column][0]);
  matrices.imaginary.assign((bin, row, column) => twins[bin][row][column][1]);
  return matrices;
}

export const randoms = fc.integer().map(createRandom);
export const counts = (max, min = 1) => fc.integer({ min, max });
export const scales = fc.constantFrom(1e-12, 1e-6, 1, 1e6, 1e12);

/** Checks a property on the same cases in every run. */
export function forAll(arbitraries, check, numRuns = 60) {
  fc.assert(fc.property(fc.record(arbitraries), check), { seed: 1, numRuns });
}
