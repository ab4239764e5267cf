// Usage: npm run bench -- [SECTION…] [--against COMMIT] [--smoke]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { buildCommit, findCommit } from "./earlier-build.js";
import { PINNED_CORE } from "./measure.js";
import { RUNS, type Section } from "./section.js";
import { batch } from "./sections/batch.js";
import { convolution } from "./sections/convolution.js";
import { design } from "./sections/design.js";
import { jobs } from "./sections/jobs.js";
import { kernels } from "./sections/kernels.js";
import { live } from "./sections/live.js";
import { long } from "./sections/long.js";
import { memory } from "./sections/memory.js";
import { neural } from "./sections/neural.js";
import { scaling } from "./sections/scaling.js";
import { speed } from "./sections/speed.js";
import { stages } from "./sections/stages.js";
import { startup } from "./sections/startup.js";
import { worklet } from "./sections/worklet.js";

const SECTIONS: Readonly<Record<string, Section>> = {
  speed,
  startup,
  memory,
  scaling,
  live,
  worklet,
  stages,
  kernels,
  long,
  design,
  convolution,
  batch,
  jobs,
  neural,
};
/** `long` needs 8 GB of disk, so it runs only when it is named. */
const DEFAULT_SECTIONS = Object.keys(SECTIONS).filter((name) => name !== "long");
const COMPARING_SECTIONS = Object.keys(SECTIONS).filter((name) => SECTIONS[name].compares);
const SMOKE_SCALE = 1 / 60;

const program = new Command("npm run bench --")
  .addArgument(new Argument("[sections...]", "by default all but long").choices(Object.keys(SECTIONS)))
  .option("--against <commit>", `build that commit too, and run the two in turns: ${COMPARING_SECTIONS.join(", ")}`)
  .option("--runs <count>", "how often each measurement is repeated", Number, RUNS)
  .option("--smoke", "one short run of each, only to see that the benchmark works")
  .parse();
const { smoke, runs, against: wanted } = program.opts<{ smoke?: boolean; runs: number; against?: string }>();
if (!(Number.isInteger(runs) && runs > 0)) program.error("error: --runs takes a whole number from 1 up.");
const commit = wanted && findCommit(wanted);
if (wanted !== undefined && !commit) program.error(`error: git knows no commit "${wanted}".`);
const names = program.args.length > 0 ? program.args : commit ? COMPARING_SECTIONS : DEFAULT_SECTIONS;

const folder = mkdtempSync(join(tmpdir(), "parambi-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
// Ctrl-C stops the command being measured, which ends the benchmark by way of the line above.
process.on("SIGINT", () => process.exit(130));

const pinning = PINNED_CORE === undefined ? "not pinned (no taskset)" : `pinned to core ${PINNED_CORE}`;
console.log(`${cpus()[0]?.model}, Node ${process.version}, ${pinning}`);
console.log(
  smoke ? "Smoke run: these figures mean nothing." : `At 48 kHz and order 5, and with ${runs} runs, unless stated.`,
);
if (commit) console.log(`Building ${commit}, to run in turns with the present build.`);
const against = commit ? buildCommit(commit, folder) : undefined;
const bench = { folder, runs: smoke ? 1 : runs, scale: smoke ? SMOKE_SCALE : 1 };
for (const name of names) {
  const section = SECTIONS[name];
  console.log(`\n${name}: ${section.description}`);
  if (against && !section.compares) console.log("This section runs only the present build.");
  console.table(section.measure(section.compares ? { ...bench, against } : bench));
}
