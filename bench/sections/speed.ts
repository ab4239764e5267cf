import { rmSync } from "node:fs";
import { join } from "node:path";
import { measureEncode, reportOf, speedBeside } from "../measure.js";
import { ARRAYS, rounded, type Section } from "../section.js";

/** The least speed, as a multiple of real time. */
const TARGETS = { tetra4: 33, headset7: 20, em32: 3 };

export const speed: Section = {
  description:
    "the whole encode process with default settings, file to file; the median of the runs.\n" +
    "Baselines, one run each: --method asm on the same file, and only writing as many bytes as the output has",
  compares: true,
  measure: (bench) => {
    const seconds = 60 * bench.scale;
    const rows = ARRAYS.map((array) => {
      const measured = measureEncode(bench, { array, seconds });
      const { elapsed, megabytes, outputBytes } = measured;
      const linear = measureEncode({ ...bench, runs: 1, against: undefined }, { array, seconds, method: "asm" });
      const path = join(bench.folder, "bytes");
      const writing = reportOf<number>("write-bytes", [path, outputBytes]);
      rmSync(path);
      const figures = {
        "audio (s)": seconds,
        "time (s)": rounded(elapsed),
        "× real time": rounded(seconds / elapsed),
        target: `≥ ${TARGETS[array]}`,
        ...speedBeside(bench, measured),
        "asm (s)": rounded(linear.elapsed),
        "writing (s)": rounded(writing),
        "peak memory (MB)": rounded(megabytes),
      };
      return [array, figures];
    });
    return Object.fromEntries(rows);
  },
};
