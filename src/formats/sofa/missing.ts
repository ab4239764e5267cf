// netCDF leaves a fill value wherever nothing was written, and a variable may name marks of its own for that.

/** No measurement is this large. netCDF's default fill for floats, 9.97e36, is larger. */
const LARGEST = 1e30;

export type Numbers = Float32Array | Float64Array;

/** netCDF's default fill for an integer type: NC_FILL_BYTE to NC_FILL_UINT64 in netcdf.h. */
export function integerFillOf(bytes: number, isSigned: boolean): number {
  return isSigned ? 1 - 2 ** (8 * bytes - 1) : 2 ** (8 * bytes) - 1;
}

/**
 * Turns the `stated` marks into NaN, in place. A mark of 0 says nothing, and python-sofa gives one to every variable.
 * An integer `fill` is also the peak of a response at full scale, so a lone one stays.
 */
export function eraseMarks(values: Numbers, stated: readonly number[], fill?: number): void {
  for (const mark of stated.filter((each) => each !== 0 && isPresent(each))) {
    const stored = values instanceof Float32Array ? Math.fround(mark) : mark;
    for (let at = values.indexOf(stored); at >= 0; at = values.indexOf(stored, at)) values[at] = Number.NaN;
  }
  if (fill === undefined) return;
  for (let at = values.indexOf(fill); at >= 0; at = values.indexOf(fill, at + 1)) {
    if (values[at + 1] === fill || Number.isNaN(values[at - 1])) values[at] = Number.NaN;
  }
}

export function isPresent(value: number): boolean {
  return Math.abs(value) < LARGEST;
}
