/** The candidate sources of every band. */
export interface Directions {
  /** [band]: how many there are. */
  readonly counts: Int32Array;
  /** [band][source]: unit vectors (x front, y left, z up). Those past the count mean nothing. */
  readonly vectors: readonly (readonly Float64Array[])[];
}

/** A search for the directions. Its steps run in turn, and a live stream gives each a block of its own. */
export interface Locator {
  readonly steps: readonly (() => void)[];
  /** As the last step has left them. */
  readonly found: Directions;
}

export function createDirections(bands: number, mostSources: number): Directions {
  return {
    counts: new Int32Array(bands),
    vectors: Array.from({ length: bands }, () => Array.from({ length: mostSources }, () => Float64Array.of(1, 0, 0))),
  };
}

export function copyDirections(out: Directions, { counts, vectors }: Directions): void {
  out.counts.set(counts);
  for (let band = 0; band < counts.length; band++) {
    for (let source = 0; source < counts[band]; source++) {
      for (let axis = 0; axis < 3; axis++) out.vectors[band][source][axis] = vectors[band][source][axis];
    }
  }
}

export function areEqual(a: Directions, b: Directions): boolean {
  for (let band = 0; band < a.counts.length; band++) {
    if (a.counts[band] !== b.counts[band]) return false;
    for (let source = 0; source < a.counts[band]; source++) {
      for (let axis = 0; axis < 3; axis++)
        if (a.vectors[band][source][axis] !== b.vectors[band][source][axis]) return false;
    }
  }
  return true;
}

export function isUnitVector(vector: ArrayLike<number> | undefined): boolean {
  return vector !== undefined && Math.abs(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2 - 1) < 0.01;
}
