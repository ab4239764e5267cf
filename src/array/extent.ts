import { norm } from "../math/direction.js";
import type { ArrayGeometry } from "./geometry.js";
import { SPEED_OF_SOUND } from "./response.js";

/** The largest distance of a microphone from the origin, in metres. */
export function radiusOf({ microphones }: ArrayGeometry): number {
  return Math.max(...microphones.map(({ position }) => norm(position)));
}

/**
 * Roughly where spatial aliasing sets in: c N / (2π r), the frequency at which kr = N. N is the order that Q
 * microphones can resolve, ⌊√Q⌋ − 1, but at least 2, since first order holds until the second is as strong. r is
 * measured from the array's own centre, wherever its origin is. Infinite for coincident microphones.
 */
export function aliasingHzOf(array: ArrayGeometry): number {
  const order = Math.max(2, Math.floor(Math.sqrt(array.microphones.length)) - 1);
  const radius = array.sphereRadius === undefined ? radiusAboutCentroid(array) : radiusOf(array);
  return (SPEED_OF_SOUND * order) / (2 * Math.PI * radius);
}

function radiusAboutCentroid({ microphones }: ArrayGeometry): number {
  const centroid = [0, 1, 2].map(
    (axis) => microphones.reduce((sum, { position }) => sum + position[axis], 0) / microphones.length,
  );
  return Math.max(
    ...microphones.map(({ position }) => Math.hypot(...position.map((part, axis) => part - centroid[axis]))),
  );
}
