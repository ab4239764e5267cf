// The directions at which a report stores a power map: rows from below to above, each from −180° to 180°.
import type { Angles } from "../../src/math/direction.js";

/** Finer draws high orders more smoothly, and makes the page larger. */
const STEP_DEGREES = 4;
const COLUMNS = 360 / STEP_DEGREES + 1;
const ROWS = 180 / STEP_DEGREES + 1;

export function mapGrid(): Angles[] {
  return Array.from({ length: ROWS * COLUMNS }, (_, index) => ({
    azimuth: (index % COLUMNS) * STEP_DEGREES - 180,
    elevation: Math.floor(index / COLUMNS) * STEP_DEGREES - 90,
  }));
}

/** Interpolates between the four nearest values. */
export function mapValueAt(map: readonly number[], { azimuth, elevation }: Angles): number {
  const across = (azimuth + 180) / STEP_DEGREES;
  const up = (elevation + 90) / STEP_DEGREES;
  const column = Math.min(Math.floor(across), COLUMNS - 2);
  const row = Math.min(Math.floor(up), ROWS - 2);
  const along = (first: number): number => map[first] + (across - column) * (map[first + 1] - map[first]);
  const lower = along(row * COLUMNS + column);
  return lower + (up - row) * (along((row + 1) * COLUMNS + column) - lower);
}
