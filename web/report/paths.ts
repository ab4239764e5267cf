import type { TimedAngles } from "../../scenes/compare/report.js";

/** Cuts a path where it passes behind the listener, so that no line is drawn from one edge to the other. */
export function splitAtBack(path: readonly TimedAngles[]): TimedAngles[][] {
  const pieces: TimedAngles[][] = [];
  path.forEach((point, index) => {
    if (index === 0 || Math.abs(point.azimuth - path[index - 1].azimuth) > 180) pieces.push([]);
    pieces[pieces.length - 1].push(point);
  });
  return pieces;
}
