export type Rgb = readonly [red: number, green: number, blue: number];

/** From night to fire. Lightness rises all the way, so that it also reads in grey. */
const STOPS: readonly Rgb[] = [
  [16, 18, 42],
  [52, 36, 104],
  [124, 44, 126],
  [200, 70, 100],
  [244, 140, 66],
  [253, 232, 160],
];

/** The same scale in CSS, for a legend. */
export const LEVEL_GRADIENT: string = `linear-gradient(to right, ${STOPS.map((stop) => `rgb(${stop})`).join(", ")})`;

/** `share` runs from 0, the quietest level shown, to 1, the loudest. */
export function levelColour(share: number): Rgb {
  const position = Math.max(0, Math.min(1, share)) * (STOPS.length - 1);
  const below = Math.min(Math.floor(position), STOPS.length - 2);
  const mix = (part: number): number =>
    STOPS[below][part] + (position - below) * (STOPS[below + 1][part] - STOPS[below][part]);
  return [mix(0), mix(1), mix(2)];
}
