import { measureBareNode, measureEncode } from "../measure.js";
import { rounded, type Section } from "../section.js";

const PEAK = "peak memory (MB)";

export const memory: Section = {
  description:
    "the whole encode process on headset7, short and long; one run each, with 5 GB in the temporary folder.\n" +
    "Baselines: --method asm on the short file, and Node with nothing to do",
  measure: (bench) => {
    const once = { ...bench, runs: 1 };
    const [short, long] = [60, 600].map((seconds) => ({ array: "headset7" as const, seconds: seconds * bench.scale }));
    const [first, second] = [short, long].map((encoding) => measureEncode(once, encoding));
    const growth = {
      "growth (MB)": rounded(second.megabytes - first.megabytes),
      "time (× the short one)": rounded(second.elapsed / first.elapsed),
      target: "no growth, and ≤ 10",
    };
    return {
      [`${short.seconds} s`]: { [PEAK]: rounded(first.megabytes) },
      [`${long.seconds} s`]: { [PEAK]: rounded(second.megabytes), ...growth },
      [`asm, ${short.seconds} s`]: { [PEAK]: rounded(measureEncode(once, { ...short, method: "asm" }).megabytes) },
      "node -e 0": { [PEAK]: rounded(measureBareNode(once).megabytes) },
    };
  },
};
