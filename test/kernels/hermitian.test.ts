import eigen from "eigen";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decompose, invert, solve } from "../../src/kernels/hermitian.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { createRandom } from "../../src/math/random.js";
import {
  adjoint,
  build,
  counts,
  diagonal,
  distance,
  forAll,
  identity,
  load,
  noise,
  product,
  randoms,
  range,
  read,
  scaled,
  scales,
  withEigenvalues,
} from "./twins.js";

const workspace = new Workspace();

const SPECTRA = {
  zero: () => 0,
  rankOne: (index) => (index === 0 ? 1 : 0),
  allEqual: () => 1,
  repeated: (index) => (index < 2 ? 1 : 0.25),
  graded: (index) => 10 ** -index,
  indefinite: (index) => Math.cos(index + 1),
};
const spectra = fc.constantFrom(...Object.keys(SPECTRA));

function decomposed(twins, tolerance?) {
  const matrices = load(workspace, twins);
  const [values, basis] = [workspace.reals(twins.length, matrices.rows), workspace.matricesLike(matrices)];
  decompose(values, basis, matrices, tolerance);
  return twins.map((_, bin) => ({ values: read(values, bin).map(([[value]]) => value), basis: read(basis, bin) }));
}

function expectDecomposition(cases, size, random) {
  const wanted = cases.map(([kind, scale]) => range(size).map((index) => scale * SPECTRA[kind](index)));
  const twins = wanted.map((values) => withEigenvalues(values, random));
  for (const [bin, { values, basis }] of decomposed(twins).entries()) {
    const [, scale] = cases[bin];
    const descending = wanted[bin].toSorted((a, b) => b - a);
    expect(distance(diagonal(values), diagonal(descending)) / scale).toBeLessThan(1e-6 * size);
    // Each of the `size` rows gathers one rounding per rotation, and meets several rotations per other row.
    expect(distance(product(basis, adjoint(basis)), identity(size))).toBeLessThan(3e-7 * size ** 1.5);
    const rebuilt = product(product(adjoint(basis), diagonal(values)), basis);
    expect(distance(rebuilt, twins[bin]) / scale).toBeLessThan(1e-6 * size);
  }
}

test("decompose finds known eigenvalues and a unitary basis, whatever shares the vector", () => {
  const cases = fc.array(fc.tuple(spectra, scales), { minLength: 1, maxLength: 7 });
  forAll({ cases, size: counts(9), random: randoms }, ({ cases, size, random }) =>
    expectDecomposition(cases, size, random),
  );
});

test("decompose copes with 64 microphones", () => {
  expectDecomposition(
    [
      ["rankOne", 1],
      ["indefinite", 1e-12],
    ],
    64,
    createRandom(1),
  );
});

test("the eigenvalues are those that Eigen finds for the real embedding", async () => {
  await eigen.ready;
  forAll({ size: counts(8), rank: counts(10), random: randoms }, ({ size, rank, random }) => {
    const factor = noise(size, rank, random);
    const twin = product(factor, adjoint(factor));
    // [Re −Im; Im Re] has each eigenvalue twice.
    const embedding = build(2 * size, 2 * size, (row, column) => {
      const [re, im] = twin[row % size][column % size];
      return row < size === column < size ? re : im * Math.sign(row - column);
    });
    const found = eigen.Solvers.eigenSolve(new eigen.Matrix(embedding), true).eigenvalues;
    const wanted = range(2 * size)
      .map((index) => found.get(index, 0).real())
      .sort((a, b) => b - a);
    eigen.GC.flush();
    const [{ values }] = decomposed([twin]);
    for (const index of range(size)) expect(values[index] / wanted[0]).toBeCloseTo(wanted[2 * index] / wanted[0], 5);
  });
});

test("a loose tolerance still rebuilds the matrix to about that tolerance", () => {
  const twin = withEigenvalues(range(7).map(SPECTRA.indefinite), createRandom(2));
  const [{ values, basis }] = decomposed([twin], 1e-3);
  expect(distance(product(product(adjoint(basis), diagonal(values)), basis), twin)).toBeLessThan(7e-3);
});

test("invert gives the inverse of loaded matrices at any scale", () => {
  const kinds = fc.constantFrom("zero", "rankOne", "allEqual", "repeated", "graded");
  forAll({ bins: counts(7), size: counts(9), kind: kinds, scale: scales, random: randoms }, (given) => {
    const values = range(given.size).map((index) => given.scale * (SPECTRA[given.kind](index) + 0.01));
    const twins = range(given.bins).map(() => withEigenvalues(values, given.random));
    const matrices = load(workspace, twins);
    invert(matrices);
    for (const [bin, twin] of twins.entries()) {
      expect(distance(product(read(matrices, bin), twin), identity(given.size))).toBeLessThan(1e-4);
    }
  });
});

test("invert keeps singular matrices finite", () => {
  forAll({ size: counts(32), rank: counts(3, 0), scale: scales, random: randoms }, ({ size, rank, scale, random }) => {
    const factor = noise(size, Math.max(rank, 1), random);
    const matrices = load(workspace, [scaled(product(factor, adjoint(factor)), rank === 0 ? 0 : scale)]);
    invert(matrices);
    expect(read(matrices, 0).flat(2).every(Number.isFinite)).toBe(true);
  });
});

test("factorisations refuse matrices that are not packed", () => {
  expect(() => invert(workspace.matrices(4, 3, 3).transposed)).toThrow(/packed/);
});

test("solving gives the column that the matrix takes to the given one", () => {
  forAll({ bins: counts(6), size: counts(9), random: randoms }, ({ bins, size, random }) => {
    const twins = range(bins).map(() =>
      withEigenvalues(
        range(size).map((index) => 1 + 5 * index),
        random,
      ),
    );
    const wanted = range(bins).map(() => noise(size, 1, random));
    const column = load(
      workspace,
      twins.map((matrix, bin) => product(matrix, wanted[bin])),
    );
    solve(column, load(workspace, twins));
    for (const bin of range(bins)) expect(distance(read(column, bin), wanted[bin])).toBeLessThan(1e-4);
  });
});
