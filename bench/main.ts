// Usage: npm run bench -- [SECTION…] [--smoke]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { PINNED_CORE } from "./measure.js";
import { RUNS, type Section } from "./section.js";
import { convolution } from "./sections/convolution.js";
import { design } from "./sections/design.js";
import { long } from "./sections/long.js";
import { memory } from "./sections/memory.js";
import { speed } from "./sections/speed.js";
import { startup } from "./sections/startup.js";

const SECTIONS: Readonly<Record<string, Section>> = { speed, startup, memory, long, design, convolution };
const SMOKE_SCALE = 1 / 60;

const program = new Command("npm run bench --")
  .addArgument(new Argument("[sections...]", "all by default").choices(Object.keys(SECTIONS)))
  .option("--smoke", "one short run of each, only to see that the benchmark works")
  .parse();
const { smoke } = program.opts<{ smoke?: boolean }>();

const folder = mkdtempSync(join(tmpdir(), "parambi-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
// Ctrl-C stops the command being measured, which ends the benchmark by way of the line above.
process.on("SIGINT", () => process.exit(130));

const pinning = PINNED_CORE === undefined ? "not pinned (no taskset)" : `pinned to core ${PINNED_CORE}`;
console.log(`${cpus()[0]?.model}, Node ${process.version}, ${pinning}`);
console.log(smoke ? "Smoke run: these figures mean nothing." : "Each figure is for a whole process, at 48 kHz.");
for (const name of program.args.length > 0 ? program.args : Object.keys(SECTIONS)) {
  console.log(`\n${name}: ${SECTIONS[name].description}`);
  console.table(SECTIONS[name].measure({ folder, runs: smoke ? 1 : RUNS, scale: smoke ? SMOKE_SCALE : 1 }));
}
