// Loaded into the process being measured. Writes its peak resident memory in KiB to descriptor 3 as it exits.
import { readFileSync, writeSync } from "node:fs";

process.on("exit", () => {
  // On Linux, maxRSS starts from the size of the parent process; VmHWM does not.
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  writeSync(3, /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
});
