import { spawnSync } from "node:child_process";
import { closeSync, openSync, readSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { frameBytes } from "../../src/formats/wav/header.js";
import { createWavReader } from "../../src/formats/wav/reader.js";
import { COMMAND, measureScript } from "../measure.js";
import { writeRecording } from "../recording.js";
import { rounded, type Section } from "../section.js";

const HEADER_BYTES = 4096;

export const long: Section = {
  description: "tetra4 at order 7, short and past 4 GiB, with the header checked; 8 GB in the temporary folder",
  measure: ({ folder, scale }) => {
    const [input, output] = ["input.wav", "output.wav"].map((name) => join(folder, name));
    const rows = [30 * scale, 600 * scale].map((seconds) => {
      writeRecording(input, "tetra4", seconds);
      const { megabytes } = measureScript(COMMAND, [
        "encode",
        input,
        "--array",
        "tetra4",
        "--order",
        "7",
        "-o",
        output,
      ]);
      const { size } = statSync(output);
      const container = checkHeader(output, size, seconds);
      const probed = checkWithFfprobe(output, seconds) ? "ffprobe agrees" : "no ffprobe";
      for (const path of [input, output]) rmSync(path);
      const figures = { "file (GiB)": rounded(size / 2 ** 30), "peak memory (MB)": rounded(megabytes) };
      return [`${seconds} s, ${container}, ${probed}`, figures];
    });
    return Object.fromEntries(rows);
  },
};

/** Returns the container's name. */
function checkHeader(path: string, size: number, seconds: number): string {
  const start = new Uint8Array(HEADER_BYTES);
  const file = openSync(path, "r");
  readSync(file, start);
  closeSync(file);
  const reader = createWavReader(path, {});
  reader.push(start);
  const { header } = reader;
  const isValid =
    header?.container === (size > 2 ** 32 ? "RF64" : "RIFF") &&
    header.frameCount === Math.round(seconds * header.sampleRate) &&
    header.fileBytes === size &&
    header.dataStart + header.frameCount * frameBytes(header) === size;
  if (!isValid) throw new Error(`${path} has ${size} bytes, but its header is ${JSON.stringify(header)}.`);
  return header.container;
}

/** False where ffprobe is not installed. */
function checkWithFfprobe(path: string, seconds: number): boolean {
  const query = ["-v", "error", "-show_entries", "stream=channels,duration", "-of", "csv=p=0", path];
  const { error, stdout, stderr } = spawnSync("ffprobe", query, { encoding: "utf8" });
  if (error) return false;
  if (stdout.trim() !== `64,${seconds.toFixed(6)}`) throw new Error(`ffprobe reads ${path} as ${stdout}${stderr}`);
  return true;
}
