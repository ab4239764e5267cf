import type { Angles } from "../math/direction.js";

/** The sources at one time, in seconds. Levels are in dBFS. */
export interface TracksFileRecord {
  readonly time: number;
  readonly sources: readonly (Angles & { readonly id: number; readonly level: number })[];
}

export interface TracksWriter {
  write(record: TracksFileRecord): void;
  finish(): void;
}

/** dBFS. JSON cannot say −∞. */
const LOWEST_LEVEL = -200;

/** Writes a tracks file as it goes, one record a line, so that memory does not grow with the recording. */
export function createTracksWriter(append: (text: string) => void): TracksWriter {
  let separator = "\n";
  append('{"format":"parambi-tracks","version":1,"records":[');
  return {
    write({ time, sources }) {
      const rounded = sources.map(({ id, azimuth, elevation, level }) => ({
        id,
        azimuth: round(azimuth, 2),
        elevation: round(elevation, 2),
        level: round(Math.max(level, LOWEST_LEVEL), 2),
      }));
      append(separator + JSON.stringify({ time: round(time, 6), sources: rounded }));
      separator = ",\n";
    },
    finish() {
      append("\n]}\n");
    },
  };
}

function round(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}
