import { rmSync } from "node:fs";
import { join } from "node:path";
import { presets } from "../../src/array/presets/presets.js";
import { measureBareNode, measureEncode, reportOf, speedBeside } from "../measure.js";
import { type Bench, type Figures, rounded, type Section } from "../section.js";

/** So short that the time is all loading and design. */
const SECONDS = 0.01;
/** Between the directions of the measured set. */
const SET_DEGREES = { usual: 6, smoke: 90 };

export const startup: Section = {
  description:
    `the whole encode process on ${SECONDS} s of sound; the median of the runs.\n` +
    "Baselines: --method asm on the same file, and Node with nothing to do",
  compares: true,
  measure: (bench) => {
    const table: Figures = {};
    for (const array of ["tetra4", "headset7", "headworn8", "em32"] as const) {
      const microphones = presets[array].microphones.length;
      table[array] = {
        microphones,
        "start-up (s)": rounded(measureEncode(bench, { array, seconds: SECONDS }).elapsed),
        target: microphones <= 8 ? "< 0.5" : "< 3",
        "asm (s)": rounded(measureEncode(bench, { array, seconds: SECONDS, method: "asm" }).elapsed),
      };
    }
    return {
      ...table,
      ...measuredSetOf(bench),
      "node -e 0": { "start-up (s)": rounded(measureBareNode(bench).elapsed) },
    };
  },
};

function measuredSetOf(bench: Bench): Figures {
  const sofa = join(bench.folder, "em32.sofa");
  const directions = reportOf<number>("write-set", [sofa, bench.scale < 1 ? SET_DEGREES.smoke : SET_DEGREES.usual]);
  const measurement = measureEncode(bench, { array: "em32", seconds: SECONDS, sofa });
  rmSync(sofa);
  const { elapsed, megabytes, earlier } = measurement;
  return {
    [`em32 as SOFA, ${directions} directions`]: {
      microphones: presets.em32.microphones.length,
      "start-up (s)": rounded(elapsed),
      ...speedBeside(bench, measurement),
      "memory (MB)": rounded(megabytes),
      ...(earlier && { [`${bench.against?.commit} (MB)`]: rounded(earlier.megabytes) }),
    },
  };
}
