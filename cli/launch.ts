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

// Node 20 has only one optimising compiler, a slow one. Left alone, it takes a fifth of a minute's encoding, mostly on
// code that just calls kernels. So it waits longer and inlines less. The flags come after the cache, which they void.
const encodes = process.argv[2] === "encode" || filename.endsWith("/worker.js");
if (encodes && process.versions.node.startsWith("20.")) {
  const { setFlagsFromString }: typeof import("node:v8") = require("node:v8");
  setFlagsFromString("--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=200");
}
export default await run(require, (name: string) => import(name), import.meta.url);
