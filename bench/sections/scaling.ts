import type { ArrayGeometry } from "../../src/array/geometry.js";
import { fibonacciGrid } from "../../src/math/grid.js";
import { measureEncode, quickestInTurns, type TimedEncoding } from "../measure.js";
import { type Figures, rounded, type Section } from "../section.js";

/** Long enough to pay for all that happens once: loading, design, and compiling the hot code. */
const SHORT_SECONDS = 2;
/** Longer makes the slope steadier, and the section slower. */
const LONG_SECONDS = 16;
/** Metres: that of em32. */
const SPHERE_RADIUS = 0.042;

/** How a row differs from the baseline. */
type Change = Partial<TimedEncoding>;

const ROWS: readonly (readonly [name: string, change: Change])[] = [
  ["baseline", {}],
  ...[2, 4, 10].map((times) => times * LONG_SECONDS).map((seconds) => [`${seconds} s`, { seconds }] as const),
  ...[4, 8, 16, 32, 64].map((count) => [`sphere of ${count}`, { array: sphereOf(count) }] as const),
  ...[1, 3, 7, 10].map((order) => [`order ${order}`, { order }] as const),
  ...[16, 96, 192].map((kilohertz) => [`${kilohertz} kHz`, { sampleRate: 1000 * kilohertz }] as const),
];

export const scaling: Section = {
  description:
    `the whole encode process with one thing changed from the baseline: headset7, ${LONG_SECONDS} s, order 5, 48 kHz.\n` +
    `Each also runs on ${SHORT_SECONDS} s: the line through the two gives the start-up, with warm-up, and the cost per second.\n` +
    "The quickest of the runs, taken in turns",
  measure: (bench) => {
    const encodings = ROWS.flatMap(([, change]) =>
      [change.seconds ?? LONG_SECONDS, SHORT_SECONDS].map(
        (seconds): TimedEncoding => ({ array: "headset7", ...change, seconds: seconds * bench.scale }),
      ),
    );
    const results = quickestInTurns(
      bench.runs,
      encodings.map((encoding) => () => ({ ...encoding, ...measureEncode({ ...bench, runs: 1 }, encoding) })),
    );
    const costs = ROWS.map(([name], row) => {
      const [long, short] = results.slice(2 * row);
      const perSecond = (long.elapsed - short.elapsed) / (long.seconds - short.seconds);
      return { ...long, name, perSecond, fixed: short.elapsed - perSecond * short.seconds };
    });
    const [baseline] = costs;
    const table: Figures = {};
    for (const { name, elapsed, fixed, perSecond, megabytes } of costs) {
      table[name] = {
        "time (s)": rounded(elapsed),
        "start-up (s)": rounded(fixed),
        "ms per second": rounded(1000 * perSecond),
        "× baseline": rounded(perSecond / baseline.perSecond),
        "peak memory (MB)": rounded(megabytes),
      };
    }
    return table;
  },
};

/** Microphones spread evenly over a rigid sphere. */
function sphereOf(count: number): ArrayGeometry {
  const microphones = fibonacciGrid(count).map(([x, y, z]) => ({
    position: [SPHERE_RADIUS * x, SPHERE_RADIUS * y, SPHERE_RADIUS * z] as const,
  }));
  return { sphereRadius: SPHERE_RADIUS, microphones };
}
