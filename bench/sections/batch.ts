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
  description: `batch of ${FILES} headset7 files of ${SECONDS} s at order 3, not pinned; one run each`,
  measure({ folder, scale }) {
    const [corpus, output] = [join(folder, "corpus"), join(folder, "encoded")];
    const fileCount = Math.max(2, Math.round(FILES * scale));
    mkdirSync(corpus);
    writeRecording(join(corpus, "0.wav"), "headset7", SECONDS * scale);
    for (let file = 1; file < fileCount; file++) copyFileSync(join(corpus, "0.wav"), join(corpus, `${file}.wav`));

    const rates = ["1", "2"].map((jobs) => {
      const args = [COMMAND, "batch", corpus, "--array", "headset7", "--jobs", jobs, "-o", output];
      const started = performance.now();
      execFileSync(process.execPath, args, { stdio: "pipe" });
      const elapsed = (performance.now() - started) / 1000;
      rmSync(output, { recursive: true });
      return fileCount / elapsed;
    });
    rmSync(corpus, { recursive: true });
    return Object.fromEntries(
      rates.map((rate, index) => [
        `--jobs ${index + 1}`,
        { "files per second": rounded(rate), "× one job": rounded(rate / rates[0]) },
      ]),
    );
  },
};
