import { spawnSync } from "node:child_process";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ArrayGeometry } from "../src/array/geometry.js";
import type { PresetName } from "../src/array/presets/presets.js";
import { formatArrayJson } from "../src/formats/array-json.js";
import type { Method } from "../streams/design/options.js";
import { writeRecording } from "./recording.js";
import { type Bench, type Figures, ORDER, rounded } from "./section.js";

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

export interface TimedEncoding {
  readonly array: PresetName | ArrayGeometry;
  readonly seconds: number;
  readonly order?: number;
  readonly sampleRate?: number;
  readonly method?: Method;
  /** The path of the array's measured responses, which are then given in its place. */
  readonly sofa?: string;
}

export interface EncodeMeasurement extends Measurement {
  readonly outputBytes: number;
  /** That of the build to run against, unless it refuses the job. `ratio` is its time over ours: the median of the pairs. */
  readonly earlier?: Measurement & { readonly ratio: number };
}

/** Runs `parambi encode` on a simulated recording, which is made before the clock starts. Two builds take turns. */
export function measureEncode({ folder, runs, against }: Bench, encoding: TimedEncoding): EncodeMeasurement {
  const { array, seconds, order = ORDER, sampleRate, method = "parametric" } = encoding;
  const [input, output, arrayFile] = ["input.wav", "output.wav", "array.json"].map((name) => join(folder, name));
  writeRecording(input, array, seconds, sampleRate);
  if (typeof array !== "string") writeFileSync(arrayFile, formatArrayJson(array));
  const flags = [
    "--array",
    encoding.sofa ?? (typeof array === "string" ? array : arrayFile),
    "--order",
    `${order}`,
    "--method",
    method,
  ];
  const runOnce = (command: string): EncodeMeasurement => {
    const result = measureScript(command, ["encode", input, ...flags, "-o", output]);
    const outputBytes = statSync(output).size;
    rmSync(output);
    return { ...result, outputBytes };
  };
  const present: EncodeMeasurement[] = [];
  const earlier: Measurement[] = [];
  const runEarlier = (run: number): void => {
    if (!against || earlier.length < run) return;
    try {
      earlier.push(runOnce(against.command));
    } catch (error) {
      console.error(`${against.commit} cannot run this: ${(error as Error).message}`);
    }
  };
  for (let run = 0; run < runs; run++) {
    // They take turns to go first, which is when the file cache is coldest.
    if (run % 2 === 1) runEarlier(run);
    present.push(runOnce(COMMAND));
    if (run % 2 === 0) runEarlier(run);
  }
  rmSync(input);
  const measurement = { ...present[0], ...summaryOf(present) };
  if (earlier.length < runs) return measurement;
  const ratio = medianOf(earlier.map(({ elapsed }, run) => elapsed / present[run].elapsed));
  return { ...measurement, earlier: { ...summaryOf(earlier), ratio } };
}

/** The columns for the build to run against, if there is one: its time, and how many times faster the present one is. */
export function speedBeside({ against }: Bench, { earlier }: EncodeMeasurement): Figures[string] {
  if (!against || !earlier) return {};
  return {
    [`${against.commit} (s)`]: rounded(earlier.elapsed),
    [`× ${against.commit}`]: rounded(earlier.ratio),
  };
}

/** `node -e 0`: what any Node program costs. */
export function measureBareNode({ runs }: Bench): Measurement {
  return summaryOf(Array.from({ length: runs }, () => measureScript("-e", ["0"])));
}

function summaryOf(results: readonly Measurement[]): Measurement {
  return {
    elapsed: medianOf(results.map(({ elapsed }) => elapsed)),
    megabytes: Math.max(...results.map(({ megabytes }) => megabytes)),
  };
}

/** Each task's quickest run. The tasks take turns, so that a busy spell of the machine spoils one round, not one task. */
export function quickestInTurns<Result extends { readonly elapsed: number }>(
  rounds: number,
  tasks: readonly (() => Result)[],
): Result[] {
  return Array.from({ length: rounds }, () => tasks.map((task) => task())).reduce((quickest, round) =>
    round.map((result, task) => (result.elapsed < quickest[task].elapsed ? result : quickest[task])),
  );
}

/** Runs a program of `bench/programs` and gives the JSON that it wrote to descriptor 3. */
export function reportOf<Report>(program: string, args: readonly (string | number)[], run = runPinned): Report {
  const script = fileURLToPath(new URL(`programs/${program}.js`, import.meta.url));
  return JSON.parse(run([process.execPath, script, ...args.map(String)]).report);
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
  return runUnpinned(PINNED_CORE === undefined ? command : ["taskset", "-c", PINNED_CORE, ...command], timeout);
}

/** Runs lines of bash side by side, until all have ended. `"$0" "$1"` is the command, and `args` are `$2` and on. */
export function runTogether(lines: readonly string[], args: readonly string[]): { elapsed: number } {
  const starts = lines.map((line) => `${line} & started="$started $!"; `).join("");
  const waits = 'for job in $started; do wait "$job" || exit; done';
  return runUnpinned(["bash", "-c", starts + waits, process.execPath, COMMAND, ...args]);
}

export function runUnpinned(command: readonly string[], timeout?: number): { elapsed: number; report: string } {
  const [program, ...rest] = command;
  const started = performance.now();
  const { status, signal, output } = spawnSync(program, rest, { stdio: ["ignore", "ignore", "pipe", "pipe"], timeout });
  const elapsed = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} ended with ${signal ?? status}.\n${output?.[2]}`);
  return { elapsed, report: String(output[3]) };
}
