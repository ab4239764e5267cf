import { measureEncode } from "../measure.js";
import { ARRAYS, RUNS, rounded, type Section } from "../section.js";

export const speed: Section = {
  description: `encode at order 5 with default settings, file to file; the median of ${RUNS} runs`,
  measure: (bench) => {
    const seconds = 60 * bench.scale;
    const rows = ARRAYS.map((array) => {
      const { elapsed, megabytes } = measureEncode(bench, array, seconds);
      const figures = { "time (s)": rounded(elapsed), "× real time": rounded(seconds / elapsed) };
      return [array, { "audio (s)": seconds, ...figures, "peak memory (MB)": rounded(megabytes) }];
    });
    return Object.fromEntries(rows);
  },
};
