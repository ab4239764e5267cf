import type { ArrayGeometry } from "../geometry.js";

export interface ArrayNotes {
  /** Where the positions come from. */
  readonly source: string;
  /** What to know before trusting them. */
  readonly caveat: string;
}

export interface Preset extends ArrayNotes {
  readonly geometry: ArrayGeometry;
}
