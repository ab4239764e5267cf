import { measureEncode } from "../measure.js";
import { rounded, type Section } from "../section.js";

/** Whether memory grows with length. Ten minutes need 5 GB in the temporary folder. */
export const memory: Section = (bench) => {
  const rows = [60 * bench.scale, 600 * bench.scale].map((seconds) => {
    const { megabytes } = measureEncode({ ...bench, runs: 1 }, "headset7", seconds);
    return [`headset7, ${seconds} s`, { "peak memory (MB)": rounded(megabytes) }];
  });
  return Object.fromEntries(rows);
};
