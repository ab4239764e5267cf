import { rmSync } from "node:fs";
import { join } from "node:path";
import { PIECE_SECONDS } from "../../cli/commands/encode/pieces.js";
import { quickestInTurns, runTogether } from "../measure.js";
import { writeRecording } from "../recording.js";
import { type Figures, ORDER, rounded, type Section } from "../section.js";

const SECONDS = 90;

export const jobs: Section = {
  description:
    `the whole encode process on ${SECONDS} s of em32, not pinned; the quickest of the runs, taken in turns.\n` +
    "Baselines: one job, and two separate processes that each encode half as much, with no seam to mend",
  measure({ folder, runs, scale }) {
    // A smoke run has to be long enough for two jobs, so it takes a smaller array.
    const seconds = Math.max(SECONDS * scale, 2 * PIECE_SECONDS.shortest);
    const array = scale < 1 ? "tetra4" : "em32";
    const [whole, half, first, second] = ["whole", "half", "first", "second"].map((name) =>
      join(folder, `${name}.wav`),
    );
    writeRecording(whole, array, seconds);
    writeRecording(half, array, seconds / 2);
    const encode = (input: string, output: string): string =>
      `"$0" "$1" encode "$2/${input}.wav" --array ${array} --order ${ORDER} -o "$2/${output}.wav"`;
    const ways = {
      "one job": [encode("whole", "first")],
      "--jobs 2": [`${encode("whole", "first")} --jobs 2`],
      "two processes": [encode("half", "first"), encode("half", "second")],
    };
    const tasks = Object.values(ways).map((lines) => () => {
      const result = runTogether(lines, [folder]);
      for (const output of [first, second]) rmSync(output, { force: true });
      return result;
    });
    const times = quickestInTurns(runs, tasks).map(({ elapsed }) => elapsed);
    for (const input of [whole, half]) rmSync(input);
    const table: Figures = {};
    for (const [way, name] of Object.keys(ways).entries()) {
      table[name] = { "time (s)": rounded(times[way]), "× one job": rounded(times[0] / times[way]) };
    }
    table["--jobs 2"].target = "≥ 1.6, or as two processes";
    return table;
  },
};
