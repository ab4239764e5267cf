// Usage: npm run bench -- [SECTION…] [--smoke]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { PINNED_CORE } from "./measure.js";
import { RUNS, type Section } from "./section.js";
import { batch } from "./sections/batch.js";
import { convolution } from "./sections/convolution.js";
import { design } from "./sections/design.js";
import { kernels } from "./sections/kernels.js";
import { live } from "./sections/live.js";
import { long } from "./sections/long.js";
import { memory } from "./sections/memory.js";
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
};
/** `long` needs 8 GB of disk, so it runs only when it is named. */
const DEFAULT_SECTIONS = Object.keys(SECTIONS).filter((name) => name !== "long");
const SMOKE_SCALE = 1 / 60;

const program = new Command("npm run bench --")
  .addArgument(new Argument("[sections...]", "by default all but long").choices(Object.keys(SECTIONS)))
  .option("--smoke", "one short run of each, only to see that the benchmark works")
  .parse();
const { smoke } = program.opts<{ smoke?: boolean }>();

const folder = mkdtempSync(join(tmpdir(), "parambi-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
// Ctrl-C stops the command being measured, which ends the benchmark by way of the line above.
process.on("SIGINT", () => process.exit(130));

const pinning = PINNED_CORE === undefined ? "not pinned (no taskset)" : `pinned to core ${PINNED_CORE}`;
console.log(`${cpus()[0]?.model}, Node ${process.version}, ${pinning}`);
console.log(smoke ? "Smoke run: these figures mean nothing." : "At 48 kHz and order 5, unless stated.");
for (const name of program.args.length > 0 ? program.args : DEFAULT_SECTIONS) {
  console.log(`\n${name}: ${SECTIONS[name].description}`);
  console.table(SECTIONS[name].measure({ folder, runs: smoke ? 1 : RUNS, scale: smoke ? SMOKE_SCALE : 1 }));
}
