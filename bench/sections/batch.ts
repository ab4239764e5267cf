import { linkSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PINNED_CORE, quickestInTurns, runTogether } from "../measure.js";
import { writeRecording } from "../recording.js";
import { rounded, type Section } from "../section.js";

/** Enough that start-up and the last file weigh little. */
const FILES = 120;
const SECONDS = 5;

export const batch: Section = {
  description:
    `batch of ${FILES} headset7 files of ${SECONDS} s at order 3; the quickest of the runs, taken in turns.\n` +
    "Baselines: one job on one core; one job whose compiler and collector have a core to spare; and two processes",
  measure({ folder, runs, scale }) {
    const [corpus, output] = [join(folder, "corpus"), join(folder, "encoded")];
    const fileCount = Math.max(2, Math.round(FILES * scale));
    mkdirSync(corpus);
    writeRecording(join(corpus, "0.wav"), "headset7", SECONDS * scale);
    for (let file = 1; file < fileCount; file++) linkSync(join(corpus, "0.wav"), join(corpus, `${file}.wav`));

    const command = '"$0" "$1" batch "$2" --array headset7 -o "$3"';
    const runAfresh = (lines: readonly string[]): { elapsed: number } => {
      const result = runTogether(lines, [corpus, output]);
      rmSync(output, { recursive: true });
      return result;
    };
    const oneJob = `${command} --jobs 1`;
    const ways = {
      "--jobs 1, one core": [PINNED_CORE === undefined ? oneJob : `taskset -c ${PINNED_CORE} ${oneJob}`],
      "--jobs 1, not pinned": [oneJob],
      "--jobs 2": [`${command} --jobs 2`],
      "two processes": [`${oneJob} --shard 1/2`, `${oneJob} --shard 2/2`],
    };
    const tasks = Object.values(ways).map((lines) => () => runAfresh(lines));
    const rates = quickestInTurns(runs, tasks).map(({ elapsed }) => fileCount / elapsed);
    rmSync(corpus, { recursive: true });
    return Object.fromEntries(
      Object.keys(ways).map((name, way) => [
        name,
        {
          "files per second": rounded(rates[way]),
          "× one core": rounded(rates[way] / rates[0]),
          ...(name === "--jobs 2" && { target: "≥ 1.7" }),
        },
      ]),
    );
  },
};
