import { measureEncode, speedBeside } from "../measure.js";
import { rounded, type Section } from "../section.js";

const SETTING = { array: "circle8", sampleRate: 16_000, order: 2 } as const;

export const neural: Section = {
  description:
    "the whole encode process with --method neural, on circle8 at 16 kHz and order 2; the median of the runs.\n" +
    "Baseline: the default method on the same file",
  compares: true,
  measure: (bench) => {
    const seconds = 60 * bench.scale;
    const rows = (["neural", "parametric"] as const).map((method) => {
      const measured = measureEncode(bench, { ...SETTING, seconds, method });
      const figures = {
        "audio (s)": seconds,
        "time (s)": rounded(measured.elapsed),
        "× real time": rounded(seconds / measured.elapsed),
        ...speedBeside(bench, measured),
        "peak memory (MB)": rounded(measured.megabytes),
      };
      return [method, figures];
    });
    return Object.fromEntries(rows);
  },
};
