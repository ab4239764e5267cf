#!/usr/bin/env node
// The installed command: runs the bundle of `main.ts` from V8's code cache (`scripts/bundle-cli.js` writes both).
import { createRequire } from "node:module";

// Importing these would also load all that they only offer on demand, such as streams.
const require = createRequire(import.meta.url);
const { readFileSync }: typeof import("node:fs") = require("node:fs");
const { Script }: typeof import("node:vm") = require("node:vm");

const filename = "parambi/dist/cli/bundle.js";
const source = readFileSync(new URL("bundle.js", import.meta.url), "latin1");
// Another version of Node sets the cache aside and compiles the source, which only takes longer.
const cachedData = readFileSync(new URL("bundle.cache", import.meta.url));
const run = new Script(source, { filename, cachedData }).runInThisContext();
await run(require, (name: string) => import(name), import.meta.url);
