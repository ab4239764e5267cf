import { measureEncode } from "../measure.js";
import { ARRAYS, RUNS, rounded, type Section } from "../section.js";

/** So short that the time is all loading and design. */
const SECONDS = 0.01;

export const startup: Section = {
  description: `encode of ${SECONDS} s at order 5 with default settings; the median of ${RUNS} runs`,
  measure: (bench) =>
    Object.fromEntries(
      ARRAYS.map((array) => [array, { "start-up (s)": rounded(measureEncode(bench, array, SECONDS).elapsed) }]),
    ),
};
