#!/usr/bin/env node
// Takes the place of an entry point, and runs its bundle from V8's code cache (`scripts/bundle-cli.js` writes both).
import { createRequire } from "node:module";
import { ENCODING_FLAGS, IS_NODE_20 } from "./engine-flags.js";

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
function tuneEngine(): void {
  if (IS_NODE_20) (require("node:v8") as typeof import("node:v8")).setFlagsFromString(ENCODING_FLAGS);
}

// A cache serves only the version and the flags that it was written under, and without it the source takes longer. Flags
// hold for all threads, so a worker's cache is written under those of an encoding.
const cachedData = readFileSync(new URL(`${import.meta.url}.cache`));
if (isWorker) tuneEngine();
const run = new Script(source, { filename, cachedData }).runInThisContext();
if (!isWorker && process.argv[2] === "encode") tuneEngine();

export default await run(require, (name: string) => import(name), import.meta.url);
