import { execFileSync } from "node:child_process";
import { linkSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { COMMAND, PINNED_CORE } from "../measure.js";
import { writeRecording } from "../recording.js";
import { rounded, type Section } from "../section.js";

/** Enough that start-up and the last file weigh little. */
const FILES = 120;
const SECONDS = 5;

export const batch: Section = {
  description:
    `batch of ${FILES} headset7 files of ${SECONDS} s at order 3; one run each.\n` +
    "Baselines: one job on one core; one job whose compiler and collector have a core to spare; and two processes",
  measure({ folder, scale }) {
    const [corpus, output] = [join(folder, "corpus"), join(folder, "encoded")];
    const fileCount = Math.max(2, Math.round(FILES * scale));
    mkdirSync(corpus);
    writeRecording(join(corpus, "0.wav"), "headset7", SECONDS * scale);
    for (let file = 1; file < fileCount; file++) linkSync(join(corpus, "0.wav"), join(corpus, `${file}.wav`));

    const command = '"$0" "$1" batch "$2" --array headset7 -o "$3"';
    const rateOf = (...lines: string[]): number => {
      const started = performance.now();
      const starts = lines.map((line) => `${line} & started="$started $!"; `).join("");
      const waits = 'for job in $started; do wait "$job" || exit; done';
      execFileSync("bash", ["-c", starts + waits, process.execPath, COMMAND, corpus, output], { stdio: "pipe" });
      const elapsed = (performance.now() - started) / 1000;
      rmSync(output, { recursive: true });
      return fileCount / elapsed;
    };
    const oneJob = `${command} --jobs 1`;
    const oneCore = rateOf(PINNED_CORE === undefined ? oneJob : `taskset -c ${PINNED_CORE} ${oneJob}`);
    const rates = {
      "--jobs 1, one core": oneCore,
      "--jobs 1, not pinned": rateOf(oneJob),
      "--jobs 2": rateOf(`${command} --jobs 2`),
      "two processes": rateOf(`${oneJob} --shard 1/2`, `${oneJob} --shard 2/2`),
    };
    rmSync(corpus, { recursive: true });
    return Object.fromEntries(
      Object.entries(rates).map(([name, rate]) => [
        name,
        {
          "files per second": rounded(rate),
          "× one core": rounded(rate / oneCore),
          ...(name === "--jobs 2" && { target: "≥ 1.7" }),
        },
      ]),
    );
  },
};
