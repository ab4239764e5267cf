#!/usr/bin/env node
// Takes the place of an entry point, and runs its bundle from V8's code cache (`scripts/bundle-cli.js` writes both).
import { createRequire } from "node:module";

// Importing these would also load all that they only offer on demand, such as streams.
const require = createRequire(import.meta.url);
const { readFileSync }: typeof import("node:fs") = require("node:fs");
const { Script }: typeof import("node:vm") = require("node:vm");

const filename = `parambi${import.meta.url.slice(import.meta.url.lastIndexOf("/dist/"))}`;
const source = readFileSync(new URL(`${import.meta.url}.bundle`), "latin1");
// Another version of Node sets the cache aside and compiles the source, which only takes longer.
const cachedData = readFileSync(new URL(`${import.meta.url}.cache`));
const run = new Script(source, { filename, cachedData }).runInThisContext();

// Node 20 has only its slowest compiler between bytecode and machine code. Left alone, that takes a fifth of a
// minute's encoding, mostly on code that just calls kernels. These flags come after the cache, which they would void.
if (process.argv[2] === "encode" && process.versions.node.startsWith("20.")) {
  const { setFlagsFromString }: typeof import("node:v8") = require("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=0 --interrupt-budget=400000");
}
export default await run(require, (name: string) => import(name), import.meta.url);
