import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { PINNED_CORE } from "../measure.js";
import { rounded, type Section } from "../section.js";

const PROGRAM = fileURLToPath(new URL("../design-filters.js", import.meta.url));
const MEMORY_REPORTER = new URL("../report-memory.js", import.meta.url).href;

/** The `td` design with 1025 taps: one run each, as a whole process. */
export const design: Section = ({ scale }) => {
  const order = scale < 1 ? 0 : 4;
  const pinning = PINNED_CORE === undefined ? [] : ["taskset", "-c", PINNED_CORE];
  const [program, ...rest] = [...pinning, process.execPath, "--import", MEMORY_REPORTER, PROGRAM];
  const rows = ["phone4", "em32"].map((array) => {
    const started = performance.now();
    // The reporter writes to descriptor 3.
    const { status, output } = spawnSync(program, [...rest, array, String(order)], {
      stdio: ["ignore", "ignore", "inherit", "pipe"],
    });
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`The design for ${array} failed.`);
    const megabytes = (Number(String(output[3])) * 1024) / 1e6;
    return [`td, ${array}, order ${order}`, { "time (s)": rounded(seconds), "peak memory (MB)": rounded(megabytes) }];
  });
  return Object.fromEntries(rows);
};
