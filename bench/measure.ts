import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { PresetName } from "../src/array/presets.js";
import { writeRecording } from "./recording.js";
import type { Bench } from "./section.js";

export interface Measurement {
  /** Seconds on the clock from start to exit: the median of the runs. */
  readonly elapsed: number;
  /** Peak resident memory in units of 10⁶ bytes: the largest of the runs. */
  readonly megabytes: number;
}

export const COMMAND = fileURLToPath(new URL("../cli/main.js", import.meta.url));
const MEMORY_REPORTER = new URL("report-memory.js", import.meta.url).href;

/** The last core that this process may use, or undefined without taskset. */
export const PINNED_CORE: string | undefined = /(\d+)\s*$/.exec(
  spawnSync("taskset", ["-cp", String(process.pid)], { encoding: "utf8" }).stdout ?? "",
)?.[1];

/** Runs `parambi encode` at order 5 on a simulated recording, which is made before the clock starts. */
export function measureEncode({ folder, runs }: Bench, array: PresetName, seconds: number): Measurement {
  const input = join(folder, "input.wav");
  const output = join(folder, "output.wav");
  writeRecording(input, array, seconds);
  const results = Array.from({ length: runs }, () => {
    const result = measureScript(COMMAND, ["encode", input, "--array", array, "--order", "5", "-o", output]);
    rmSync(output);
    return result;
  });
  rmSync(input);
  return {
    elapsed: medianOf(results.map(({ elapsed }) => elapsed)),
    megabytes: Math.max(...results.map(({ megabytes }) => megabytes)),
  };
}

export function medianOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** One run of a Node program. */
export function measureScript(script: string, args: readonly string[]): Measurement {
  const { elapsed, report } = runPinned([process.execPath, "--import", MEMORY_REPORTER, script, ...args]);
  return { elapsed, megabytes: (Number(report) * 1024) / 1e6 };
}

/** The seconds that a command takes on one core, and what it wrote to descriptor 3. */
export function runPinned(command: readonly string[], timeout?: number): { elapsed: number; report: string } {
  const [program, ...rest] = PINNED_CORE === undefined ? command : ["taskset", "-c", PINNED_CORE, ...command];
  const started = performance.now();
  const { status, signal, output } = spawnSync(program, rest, { stdio: ["ignore", "ignore", "pipe", "pipe"], timeout });
  const elapsed = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} ended with ${signal ?? status}.\n${output?.[2]}`);
  return { elapsed, report: String(output[3]) };
}
