import type { SquaredError } from "../scenes/metrics/squared-error.js";

/** The error in dB of the band whose middle is nearest to `hertz`. */
export function errorNear({ bands }: SquaredError, hertz: number): number {
  return bands.reduce((best, band) => (Math.abs(band.hertz - hertz) < Math.abs(best.hertz - hertz) ? band : best)).db;
}
