import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { presets } from "../../src/array/presets/presets.js";
import { formatFilterWav } from "../../src/formats/filters.js";
import { formatJconvolver } from "../../src/formats/jconvolver.js";
import { decodeWav } from "../../src/formats/wav/reader.js";
import { designEncoder } from "../../streams/index.js";
import { COMMAND, medianOf, runPinned } from "../measure.js";
import { writeRecording } from "../recording.js";
import { type Bench, type Figures, rounded, type Section } from "../section.js";

const PARTITIONS = [256, 1024, 4096, 8192];
/** fconvolver can wait for ever after an error. */
const LONGEST_RUN_MS = 120_000;

export const convolution: Section = {
  description: "asm for em32 at order 4 beside fconvolver at its quickest, same filters; the median of the runs",
  measure: compareConvolvers,
};

function compareConvolvers({ folder, runs, scale }: Bench): Figures {
  if (spawnSync("fconvolver", ["-h"]).error) {
    console.log("Skipped: fconvolver is not on PATH. It comes with jconvolver.");
    return {};
  }
  const paths = ["input.wav", "ours.wav", "theirs.wav", "filters.wav", "filters.conf"].map((name) =>
    join(folder, name),
  );
  const [input, ours, theirs, wav, conf] = paths;
  const { filters } = designEncoder({ array: presets.em32, sampleRate: 48_000, order: 4, method: "asm" });
  if (!filters) throw new Error("The asm design has no filters.");
  writeFileSync(wav, formatFilterWav(filters));
  writeRecording(input, "em32", 60 * scale);
  const median = (time: () => number): number => medianOf(Array.from({ length: runs }, time));

  const trials = PARTITIONS.flatMap((partition) =>
    [[], ["-V"]].map((mode) => {
      const time = (): number => {
        writeFileSync(conf, formatJconvolver(filters, "filters.wav", partition));
        return secondsOf(["fconvolver", ...mode, conf, input, theirs], theirs);
      };
      return { name: ["fconvolver", ...mode, `(partition ${partition})`].join(" "), time, first: time() };
    }),
  );
  const [best] = trials.sort((a, b) => a.first - b.first);
  const encode = [process.execPath, COMMAND, "encode", input, "--array", "em32", "--order", "4", "--method", "asm"];
  const theirTime = median(best.time);
  const ourTime = median(() => secondsOf([...encode, "-o", ours], ours));
  const difference = differenceDb(ours, theirs, filters.delay);
  for (const path of paths) rmSync(path);
  return {
    [best.name]: { "time (s)": rounded(theirTime) },
    "parambi, asm, order 4": { "time (s)": rounded(ourTime), "difference (dB)": rounded(difference) },
  };
}

function secondsOf(command: readonly string[], output: string): number {
  rmSync(output, { force: true });
  return runPinned(command, LONGEST_RUN_MS).elapsed;
}

/** fconvolver keeps the filters' delay, which `encode` takes out, and is exact only up to the input's end. */
function differenceDb(ours: string, theirs: string, delay: number): number {
  const [aligned, late] = [ours, theirs].map((path) => decodeWav(readFileSync(path), path).channels);
  let error = 0;
  let energy = 0;
  for (const [channel, samples] of aligned.entries()) {
    for (let n = 0; n < samples.length - delay; n++) {
      error += (samples[n] - late[channel][n + delay]) ** 2;
      energy += samples[n] ** 2;
    }
  }
  return 10 * Math.log10(error / energy);
}
