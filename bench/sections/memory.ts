import { measureEncode } from "../measure.js";
import { rounded, type Section } from "../section.js";

export const memory: Section = {
  description: "encode at order 5, short and long; one run each, with 5 GB in the temporary folder",
  measure: (bench) => {
    const rows = [60 * bench.scale, 600 * bench.scale].map((seconds) => {
      const { megabytes } = measureEncode({ ...bench, runs: 1 }, "headset7", seconds);
      return [`headset7, ${seconds} s`, { "peak memory (MB)": rounded(megabytes) }];
    });
    return Object.fromEntries(rows);
  },
};
