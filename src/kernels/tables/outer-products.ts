// Weighted sums of the outer products of fixed vectors that four bins share. From a table they take under half the work
// of a matrix product. With a table for each bin, memory would cost what that saves.
import { checkShape } from "../shape.js";
import { LANES, type Matrices, type Reals } from "../view.js";
import type { Floats } from "../workspace.js";

/** The entries that the kernel sums at once. More would not fit the registers. */
const RUN = 6;

/**
 * b bᴴ for each column b in one bin, as [run][column][RUN]. A Hermitian matrix is as many reals as it has elements: the
 * real parts on and under its diagonal, and the imaginary parts over it.
 */
export function tabulateOuterProducts(vectors: Matrices, bin: number): Float32Array {
  const { rows: size, columns, heap, layout } = vectors;
  const { floats } = heap;
  const table = new Float32Array(RUN * Math.ceil(size ** 2 / RUN) * columns);
  for (let entry = 0; entry < size ** 2; entry++) {
    const [row, other] = [Math.floor(entry / size), entry % size];
    const first = (entry - (entry % RUN)) * columns + (entry % RUN);
    let [a, b] = [vectors.indexOf(bin, row), vectors.indexOf(bin, other)];
    for (let column = 0; column < columns; column++, a += layout.columnStride, b += layout.columnStride) {
      table[first + RUN * column] =
        row >= other
          ? floats[a] * floats[b] + floats[a + LANES] * floats[b + LANES]
          : floats[a + LANES] * floats[b] - floats[a] * floats[b + LANES];
    }
  }
  return table;
}

/** out = Σ weights[column] b bᴴ, in one vector of bins. */
export function sumOuterProducts(out: Matrices, table: Floats, weights: Reals): void {
  const entries = RUN * Math.ceil(out.rows ** 2 / RUN);
  checkShape(out, out, out.rows, out.rows);
  checkShape(weights, out, table.length / entries, 1);
  if (out.bins > LANES) throw new RangeError("A table of outer products serves one vector of bins.");
  out.heap.kernels.sumOuterProducts(out.address, table.address, weights.address, out.heap.scratch(4 * LANES * entries));
}
