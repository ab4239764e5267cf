// Hammer's equal-area map of the sphere, seen from inside: the front in the middle, the left on the left.
import { type Angles, RADIANS_PER_DEGREE } from "../src/math/direction.js";

/** Within the unit circle, x to the right and y up. Draw it twice as wide as high. */
export type MapPoint = readonly [x: number, y: number];

export function project({ azimuth, elevation }: Angles): MapPoint {
  const half = (azimuth * RADIANS_PER_DEGREE) / 2;
  const up = elevation * RADIANS_PER_DEGREE;
  const scale = Math.sqrt(1 + Math.cos(up) * Math.cos(half));
  return [(-Math.cos(up) * Math.sin(half)) / scale, Math.sin(up) / scale];
}

/** Nothing for a point outside the map. */
export function unproject([x, y]: MapPoint): Angles | undefined {
  const cosine = 1 - x * x - y * y;
  if (cosine < 0) return undefined;
  const scale = Math.sqrt(1 + cosine);
  return {
    azimuth: (2 * Math.atan2(-x * scale, cosine)) / RADIANS_PER_DEGREE,
    elevation: Math.asin(Math.max(-1, Math.min(1, y * scale))) / RADIANS_PER_DEGREE,
  };
}
