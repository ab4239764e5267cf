#!/usr/bin/env node
// Takes the place of an entry point, and runs its bundle from V8's code cache (`scripts/bundle-cli.js` writes both).
import { createRequire } from "node:module";

// Importing these would also load all that they only offer on demand, such as streams.
const require = createRequire(import.meta.url);
const { readFileSync }: typeof import("node:fs") = require("node:fs");
const { Script }: typeof import("node:vm") = require("node:vm");

// Node reserves 10 GB of addresses around each WebAssembly memory, unless it is started with this flag. So where
// `ulimit -v` caps the addresses, as on many clusters, the command starts again with it.
const CHECKED_MEMORY = "--disable-wasm-trap-handler";
const isWorker = import.meta.url.endsWith("/worker.js");
if (!isWorker && !process.execArgv.includes(CHECKED_MEMORY) && hasCappedAddresses()) await startAgain();

function hasCappedAddresses(): boolean {
  try {
    const isCapped = /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
    return isCapped && process.allowedNodeEnvironmentFlags.has(CHECKED_MEMORY);
  } catch {
    // Only Linux has this file.
    return false;
  }
}

/** Passes signals on, and ends as the new process does. */
function startAgain(): Promise<never> {
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  const words = [...process.execArgv, CHECKED_MEMORY, ...process.argv.slice(1)];
  const child = spawn(process.execPath, words, { stdio: "inherit" });
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  return new Promise(() =>
    child.on("exit", (status, signal) => {
      for (const each of signals) process.removeAllListeners(each);
      if (signal) process.kill(process.pid, signal);
      else process.exit(status);
    }),
  );
}

const filename = `parambi${import.meta.url.slice(import.meta.url.lastIndexOf("/dist/"))}`;
const source = readFileSync(new URL(`${import.meta.url}.bundle`), "latin1");
// Another version of Node sets the cache aside and compiles the source, which only takes longer.
const cachedData = readFileSync(new URL(`${import.meta.url}.cache`));
const run = new Script(source, { filename, cachedData }).runInThisContext();

// Node 20 has only one optimising compiler, a slow one. Left alone, it takes a fifth of a minute's encoding, mostly on
// code that just calls kernels. So it waits longer and does less. The kernels never recurse, so their loops need not
// check the stack. The flags come after the cache, which they void.
const encodes = process.argv[2] === "encode" || isWorker;
if (encodes && process.versions.node.startsWith("20.")) {
  const { setFlagsFromString }: typeof import("node:v8") = require("node:v8");
  setFlagsFromString("--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling");
  setFlagsFromString("--no-wasm-stack-checks");
}
export default await run(require, (name: string) => import(name), import.meta.url);
