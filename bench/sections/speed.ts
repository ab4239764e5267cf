import { measureEncode } from "../measure.js";
import { ARRAYS, rounded, type Section } from "../section.js";

/** Speed and peak memory for a minute of sound. */
export const speed: Section = (bench) => {
  const seconds = 60 * bench.scale;
  const rows = ARRAYS.map((array) => {
    const { elapsed, megabytes } = measureEncode(bench, array, seconds);
    const figures = { "time (s)": rounded(elapsed), "× real time": rounded(seconds / elapsed) };
    return [array, { "audio (s)": seconds, ...figures, "peak memory (MB)": rounded(megabytes) }];
  });
  return Object.fromEntries(rows);
};
