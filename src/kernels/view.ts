import type { Heap } from "./memory/heap.js";

/** Bins in one SIMD vector. */
export const LANES = 4;

/** The place of `firstShared` in the record that the kernels read, and its value in a view that is not condensed. */
export const FIRST_SHARED = 8;
const NO_GROUP = 2 ** 30;

/** Where the elements of one matrix per bin lie. Offsets and strides count floats. */
export interface Layout {
  readonly offset: number;
  readonly bins: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
  /** From four bins to the next four; 0 where all bins share one matrix. */
  readonly groupStride: number;
  readonly conjugated: boolean;
}

/**
 * One small matrix per frequency bin, in kernel memory. Views share their numbers with what they were made from.
 * Making a view allocates, so make them when a stage is built; the getters remember theirs.
 */
export abstract class View<Self extends { readonly address: number }> {
  readonly bins: number;
  readonly rows: number;
  readonly columns: number;
  /** The address of the record that the kernels read (`assembly/view.ts`). */
  readonly address: number;
  readonly layout: Layout;
  private transposedView: Self | undefined;
  private diagonalView: Self | undefined;
  private readonly columnViews: Self[] = [];

  constructor(
    readonly heap: Heap,
    layout: Layout,
  ) {
    const { offset, bins, rows, columns, rowStride, columnStride, groupStride, conjugated } = layout;
    // Built field by field, so that all layouts have one hidden class and reading them stays quick.
    this.layout = { offset, bins, rows, columns, rowStride, columnStride, groupStride, conjugated };
    this.bins = bins;
    this.rows = rows;
    this.columns = columns;
    this.address = heap.allocate(40);
    const { integers } = heap;
    const at = this.address / 4;
    integers[at] = 4 * offset;
    integers[at + 1] = rows;
    integers[at + 2] = columns;
    integers[at + 3] = Math.ceil(bins / LANES);
    // A single row or column repeats, which is all that broadcasting needs.
    integers[at + 4] = rows > 1 ? 4 * rowStride : 0;
    integers[at + 5] = columns > 1 ? 4 * columnStride : 0;
    integers[at + 6] = 4 * groupStride;
    heap.floats[at + 7] = conjugated ? -1 : 1;
    integers[at + FIRST_SHARED] = NO_GROUP;
  }

  protected abstract with(changes: Partial<Layout>): Self;

  /** Where an element, or its real part, is in `heap.floats`. The imaginary part is `LANES` further on. */
  indexOf(bin: number, row = 0, column = 0): number {
    const { layout } = this;
    const first = layout.offset + (bin >> 2) * layout.groupStride + (bin & 3);
    return first + row * layout.rowStride + column * layout.columnStride;
  }

  get transposed(): Self {
    this.transposedView ??= this.with(transposeOf(this.layout));
    return this.transposedView;
  }

  /** The diagonal, as a column. */
  get diagonal(): Self {
    this.diagonalView ??= this.with({ columns: 1, rowStride: this.layout.rowStride + this.layout.columnStride });
    return this.diagonalView;
  }

  column(index: number): Self {
    this.columnViews[index] ??= this.columnRange(index, 1);
    return this.columnViews[index];
  }

  columnRange(first: number, count: number): Self {
    return this.with({ offset: this.indexOf(0, 0, first), columns: count });
  }

  rowRange(first: number, count: number): Self {
    return this.with({ offset: this.indexOf(0, first), rows: count });
  }

  /** `first` is a multiple of `LANES`. Kernels work on whole vectors, so they round `count` up to one. */
  binRange(first: number, count: number): Self {
    const { groupStride } = this.layout;
    const part = this.with({ offset: this.indexOf(first), bins: count });
    const { integers } = this.heap;
    const [from, to] = [this.address / 4 + FIRST_SHARED, part.address / 4 + FIRST_SHARED];
    // The part of a table is still read in its condensed form.
    if (integers[from] !== NO_GROUP) {
      integers[to] = Math.max(0, integers[from] - first / LANES);
      integers[to + 1] = integers[from + 1] + Math.max(0, first / LANES - integers[from]) * groupStride;
    }
    return part;
  }
}

function transposeOf({ rows, columns, rowStride, columnStride }: Layout): Partial<Layout> {
  return { rows: columns, columns: rows, rowStride: columnStride, columnStride: rowStride };
}

/** Real matrices. */
export class Reals extends View<Reals> {
  protected override with(changes: Partial<Layout>): Reals {
    return new Reals(this.heap, { ...this.layout, ...changes });
  }

  get(bin: number, row = 0, column = 0): number {
    return this.heap.floats[this.indexOf(bin, row, column)];
  }

  set(value: number, bin: number, row = 0, column = 0): void {
    this.heap.floats[this.indexOf(bin, row, column)] = value;
  }

  /** A copy of the first column in one bin. */
  valuesOf(bin: number): Float32Array {
    const { floats } = this.heap;
    const { rowStride } = this.layout;
    const values = new Float32Array(this.rows);
    for (let row = 0, at = this.indexOf(bin); row < values.length; row++, at += rowStride) values[row] = floats[at];
    return values;
  }

  /** Sets one row of a matrix that every bin shares. Columns past the end of `values` become 0. */
  setSharedRow(row: number, values: ArrayLike<number>): void {
    const { floats } = this.heap;
    const { columns, columnStride } = this.layout;
    for (let column = 0, at = this.indexOf(0, row); column < columns; column++, at += columnStride) {
      floats[at] = floats[at + 1] = floats[at + 2] = floats[at + 3] = column < values.length ? values[column] : 0;
    }
  }

  /** Sets every element. For building, not for every frame. */
  assign(valueAt: (bin: number, row: number, column: number) => number): this {
    const { rows, columns, rowStride, columnStride, groupStride } = this.layout;
    const shared = groupStride === 0;
    for (let bin = 0; bin < (shared ? 1 : this.bins); bin++) {
      const first = this.indexOf(bin);
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          const value = valueAt(bin, row, column);
          const { floats } = this.heap;
          const at = first + row * rowStride + column * columnStride;
          floats[at] = value;
          if (shared) floats[at + 1] = floats[at + 2] = floats[at + 3] = value;
        }
      }
    }
    return this;
  }
}

/** One number for all bins. A recorded chain reads it as it then is. */
export class Scalar extends Reals {
  constructor(heap: Heap, value: number) {
    const strides = { rowStride: 0, columnStride: 0, groupStride: 0 };
    super(heap, {
      offset: heap.allocate(4 * LANES) / 4,
      bins: LANES,
      rows: 1,
      columns: 1,
      ...strides,
      conjugated: false,
    });
    this.value = value;
  }

  set value(value: number) {
    const { floats } = this.heap;
    const at = this.layout.offset;
    floats[at] = floats[at + 1] = floats[at + 2] = floats[at + 3] = value;
  }
}

/** Complex matrices. */
export class Matrices extends View<Matrices> {
  private adjointView: Matrices | undefined;
  private realView: Reals | undefined;
  private imaginaryView: Reals | undefined;

  protected override with(changes: Partial<Layout>): Matrices {
    return new Matrices(this.heap, { ...this.layout, ...changes });
  }

  /** The conjugate transpose, to be read by a kernel. */
  get adjoint(): Matrices {
    this.adjointView ??= this.with({ ...transposeOf(this.layout), conjugated: !this.layout.conjugated });
    return this.adjointView;
  }

  get real(): Reals {
    this.realView ??= new Reals(this.heap, this.layout);
    return this.realView;
  }

  /** The imaginary parts as they are stored, whether or not this view is conjugated. */
  get imaginary(): Reals {
    this.imaginaryView ??= new Reals(this.heap, { ...this.layout, offset: this.layout.offset + LANES });
    return this.imaginaryView;
  }
}

export type AnyView = Matrices | Reals;
