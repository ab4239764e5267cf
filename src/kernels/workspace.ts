import { Heap } from "./memory/heap.js";
import type { MemoryUse } from "./memory/memory-pool.js";
import { LANES, type Layout, Matrices, Reals, Scalar } from "./view.js";

export interface Shape {
  readonly bins: number;
  readonly rows: number;
  readonly columns: number;
}

/** Matrices as plain data, which outlives its workspace and can be posted to another thread. */
export interface StoredMatrices extends Shape {
  readonly data: Float32Array;
}

/** A flat run of floats in kernel memory. */
export class Floats {
  private view: Float32Array = new Float32Array(0);

  constructor(
    readonly heap: Heap,
    readonly address: number,
    readonly length: number,
  ) {}

  /** Valid until the next allocation in the workspace. */
  get values(): Float32Array {
    if (this.view.length === 0) this.view = this.heap.floats.subarray(this.address / 4, this.address / 4 + this.length);
    return this.view;
  }

  /** The same floats as rows of `length`, whole vectors, in which each takes the place of a bin. */
  asRows(length: number): Reals {
    const strides = { rowStride: length, columnStride: 0, groupStride: LANES };
    const shape = { bins: length, rows: this.length / length, columns: 1 };
    return new Reals(this.heap, { offset: this.address / 4, ...shape, ...strides, conjugated: false });
  }

  /** Equal parts that share these floats. */
  split(count: number): Floats[] {
    const length = this.length / count;
    return Array.from({ length: count }, (_, part) => new Floats(this.heap, this.address + 4 * part * length, length));
  }
}

/** The memory of one design or one stream. Everything starts as zeros. A kernel's operands share a workspace. */
export class Workspace {
  readonly heap: Heap;

  constructor(use: MemoryUse = "spectra") {
    this.heap = new Heap(use);
  }

  matrices(bins: number, rows: number, columns = 1): Matrices {
    return new Matrices(this.heap, this.packed({ bins, rows, columns }, 2 * LANES));
  }

  matricesLike({ bins, rows, columns }: Shape): Matrices {
    return this.matrices(bins, rows, columns);
  }

  /** A series of columns, each in one piece, for when columns are written or read one at a time. */
  series(bins: number, rows: number, columns: number): Matrices {
    const layout = this.packed({ bins, rows, columns }, 2 * LANES);
    const groupStride = 2 * LANES * rows;
    const columnStride = groupStride * Math.ceil(bins / LANES);
    return new Matrices(this.heap, { ...layout, rowStride: 2 * LANES, groupStride, columnStride });
  }

  reals(bins: number, rows = 1, columns = 1): Reals {
    return new Reals(this.heap, this.packed({ bins, rows, columns }, LANES));
  }

  /** One real matrix that every bin shares. */
  constants(rows: number, columns: number, valueAt?: (row: number, column: number) => number): Reals {
    const reals = new Reals(this.heap, { ...this.packed({ bins: LANES, rows, columns }, LANES), groupStride: 0 });
    return valueAt ? reals.assign((_, row, column) => valueAt(row, column)) : reals;
  }

  scalar(value = 0): Scalar {
    return new Scalar(this.heap, value);
  }

  floats(length: number): Floats {
    return new Floats(this.heap, this.heap.allocate(4 * length), length);
  }

  floatsFrom(values: ArrayLike<number>): Floats {
    const floats = this.floats(values.length);
    floats.values.set(values);
    return floats;
  }

  load(stored: StoredMatrices): Matrices {
    const matrices = this.matricesLike(stored);
    this.heap.floats.set(stored.data, matrices.layout.offset);
    return matrices;
  }

  loadReals(stored: StoredMatrices): Reals {
    const reals = this.reals(stored.bins, stored.rows, stored.columns);
    this.heap.floats.set(stored.data, reals.layout.offset);
    return reals;
  }

  private packed({ bins, rows, columns }: Shape, element: number): Layout {
    const groupStride = rows * columns * element;
    const offset = this.heap.allocate(4 * groupStride * Math.ceil(bins / LANES)) / 4;
    const rowStride = columns * element;
    return { offset, bins, rows, columns, rowStride, columnStride: element, groupStride, conjugated: false };
  }
}

/** Runs `work` in a workspace whose memory is then used again, so the result must be plain data. */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result): Result {
  const workspace = new Workspace();
  try {
    return work(workspace);
  } finally {
    workspace.heap.release();
  }
}

/** Whether the matrices lie as `Workspace.matrices` or `Workspace.reals` lays them out. */
export function isPacked(matrices: Matrices | Reals): boolean {
  const { rows, columns, rowStride, columnStride, groupStride, conjugated } = matrices.layout;
  const inRows =
    columnStride === (matrices instanceof Reals ? LANES : 2 * LANES) && rowStride === columns * columnStride;
  return inRows && groupStride === rows * rowStride && !conjugated;
}

/** Copies packed matrices out of their workspace. */
export function store(matrices: Matrices | Reals): StoredMatrices {
  const { bins, rows, columns } = matrices;
  return { bins, rows, columns, data: floatsOf(matrices).slice() };
}

/** The numbers of packed matrices, in place. Valid until the next allocation in their workspace. */
export function floatsOf(matrices: Matrices | Reals): Float32Array {
  if (!isPacked(matrices)) throw new RangeError("Only packed matrices can be stored.");
  const { offset, bins, groupStride } = matrices.layout;
  return matrices.heap.floats.subarray(offset, offset + groupStride * Math.ceil(bins / LANES));
}
