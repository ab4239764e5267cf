// Interpolates values over the sphere as a Gaussian process (Rasmussen and Williams 2006, chapters 2 and 5), which
// fades to their steady part away from the known directions. At each frequency, the values themselves choose how
// smooth and how noisy they are taken to be.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { minus, norm, type Vector } from "../math/direction.js";
import { cheapestOf } from "./search.js";
import type { Spectra } from "./snapshot.js";

export interface Kriging {
  at(direction: Vector): Float64Array[];
  /** What the others say of the known direction with this index. */
  without(index: number): Float64Array[];
}

/** Variances are relative to that of the noise. */
interface Kernel {
  /** Of the part that is the same from all directions, as a capsule's own response is. */
  readonly steady: number;
  /** Of the part that changes with direction, and the chord over which it does. */
  readonly varying: number;
  readonly width: number;
}

const WIDTHS = [0.12, 0.2, 0.35, 0.6, 1];
const KERNELS: readonly Kernel[] = [0, 0.3, 5].flatMap((steady) => [
  { steady, varying: 0, width: 1 },
  ...[0.3, 1, 3, 10, 40].flatMap((varying) => WIDTHS.map((width) => ({ steady, varying, width }))),
]);
/** So many bins to either side share in the choice of a kernel. */
const POOLED_BINS = 4;

/**
 * `values` is [direction][microphone][frequency][re, im]. `caution` is added to the cost of any change with direction.
 */
export function krige(directions: readonly Vector[], values: readonly Spectra[], caution = 0): Kriging {
  const count = directions.length;
  const bins = values[0][0].length / 2;
  const scatters = Array.from({ length: bins }, (_, bin) => scatterOf(values, bin));
  const candidates = KERNELS.map((kernel) => {
    const covariance = new Matrix(directions.map((direction) => covariancesOf(kernel, direction, directions)));
    const factors = new CholeskyDecomposition(covariance.add(Matrix.eye(count)));
    const precision = Float64Array.from(factors.solve(Matrix.eye(count)).to1DArray());
    const logDeterminant = factors.lowerTriangularMatrix.diag().reduce((sum, each) => sum + 2 * Math.log(each), 0);
    const price = logDeterminant + (kernel.varying > 0 ? caution : 0);
    // Twice the negative logarithm of the marginal likelihood, at the best scale.
    const costs = scatters.map((scatter) => count * Math.log(innerOf(precision, scatter) || 1) + price);
    return { kernel, precision, costs };
  });
  const chosen = scatters.map((_, bin) => {
    const pooled = (costs: number[]): number =>
      costs.slice(Math.max(0, bin - POOLED_BINS), bin + POOLED_BINS + 1).reduce((sum, cost) => sum + cost);
    return cheapestOf(candidates.map((candidate) => ({ candidate, cost: pooled(candidate.costs) }))).candidate;
  });
  const rowOf = (precision: Float64Array, index: number): Float64Array =>
    precision.subarray(index * count, (index + 1) * count);
  const weights = values.map((_, index) =>
    blendOf(
      values,
      chosen.map(({ precision }) => rowOf(precision, index)),
    ),
  );
  return {
    at(direction) {
      const rows = new Map(
        [...new Set(chosen)].map((each) => [each, covariancesOf(each.kernel, direction, directions)]),
      );
      return blendOf(
        weights,
        chosen.map((each) => rows.get(each) ?? []),
      );
    },
    without: (index) =>
      values[index].map((spectrum, microphone) =>
        spectrum.map(
          (value, at) => value - weights[index][microphone][at] / chosen[at >> 1].precision[index * (count + 1)],
        ),
      ),
  };
}

/** A constant and a Matérn kernel of order 3/2. */
function covariancesOf({ steady, varying, width }: Kernel, direction: Vector, others: readonly Vector[]): number[] {
  return others.map((other) => {
    const distance = norm(minus(direction, other)) / width;
    return steady + varying * (1 + distance) * Math.exp(-distance);
  });
}

/** [direction × direction] The products of their values at one frequency, summed over the microphones. */
function scatterOf(values: readonly Spectra[], bin: number): Float64Array {
  const rows = values.map((spectra) =>
    Float64Array.from(spectra.flatMap((each) => [each[2 * bin], each[2 * bin + 1]])),
  );
  return Float64Array.from(rows.flatMap((row) => rows.map((other) => innerOf(row, other))));
}

function innerOf(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** `shares` is [frequency][direction]. */
function blendOf(values: readonly Spectra[], shares: readonly ArrayLike<number>[]): Float64Array[] {
  return values[0].map((first, microphone) => {
    const sum = new Float64Array(first.length);
    for (let index = 0; index < values.length; index++) {
      const spectrum = values[index][microphone];
      for (let at = 0; at < sum.length; at++) sum[at] += shares[at >> 1][index] * spectrum[at];
    }
    return sum;
  });
}
