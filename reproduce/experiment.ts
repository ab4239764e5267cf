/** A number is shown to two decimals; give a string for any other form. */
export type Cell = string | number;

export interface Table {
  /** What the cells hold, with their units. */
  readonly caption: string;
  readonly columns: readonly string[];
  /** One cell for each column. */
  readonly rows: readonly (readonly Cell[])[];
}

export interface Effort {
  /** The least work that still runs every step; its figures mean nothing. */
  readonly smoke: boolean;
}

/** One paper's experiment on a simulated array. Seeded, so that a run can be repeated. */
export type Experiment = (effort: Effort) => readonly Table[];

/** Our figure, then the paper's in brackets where it gives one. */
export function beside(ours: number, published: number | undefined, decimals = 2): string {
  return published === undefined ? ours.toFixed(decimals) : `${ours.toFixed(decimals)} (${published})`;
}
