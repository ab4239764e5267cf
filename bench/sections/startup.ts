import { measureEncode } from "../measure.js";
import { ARRAYS, rounded, type Section } from "../section.js";

/** So short that the time is all loading and design. */
const SECONDS = 0.01;

export const startup: Section = (bench) =>
  Object.fromEntries(
    ARRAYS.map((array) => [array, { "start-up (s)": rounded(measureEncode(bench, array, SECONDS).elapsed) }]),
  );
