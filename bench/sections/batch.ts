import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { COMMAND } from "../measure.js";
import { writeRecording } from "../recording.js";
import { rounded, type Section } from "../section.js";

/** Enough that start-up and the last file weigh little. */
const FILES = 60;
const SECONDS = 5;

export const batch: Section = {
  description: `batch of ${FILES} headset7 files of ${SECONDS} s at order 3, not pinned; one run each.\nBaseline: two processes that share nothing, which is all that these cores can give`,
  measure({ folder, scale }) {
    const [corpus, output] = [join(folder, "corpus"), join(folder, "encoded")];
    const fileCount = Math.max(2, Math.round(FILES * scale));
    mkdirSync(corpus);
    writeRecording(join(corpus, "0.wav"), "headset7", SECONDS * scale);
    for (let file = 1; file < fileCount; file++) copyFileSync(join(corpus, "0.wav"), join(corpus, `${file}.wav`));

    const rateOf = (...commands: string[]): number => {
      const started = performance.now();
      const line = commands
        .map((flags) => `"$0" "$1" batch "$2" --array headset7 -o "$3" ${flags} & started="$started $!"; `)
        .join("");
      const waits = 'for job in $started; do wait "$job" || exit; done';
      execFileSync("bash", ["-c", line + waits, process.execPath, COMMAND, corpus, output], { stdio: "pipe" });
      const elapsed = (performance.now() - started) / 1000;
      rmSync(output, { recursive: true });
      return fileCount / elapsed;
    };
    const rates = {
      "--jobs 1": rateOf("--jobs 1"),
      "--jobs 2": rateOf("--jobs 2"),
      "two processes": rateOf("--jobs 1 --shard 1/2", "--jobs 1 --shard 2/2"),
    };
    rmSync(corpus, { recursive: true });
    return Object.fromEntries(
      Object.entries(rates).map(([name, rate]) => [
        name,
        { "files per second": rounded(rate), "× one job": rounded(rate / rates["--jobs 1"]) },
      ]),
    );
  },
};
