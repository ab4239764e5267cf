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
export default await run(require, (name: string) => import(name), import.meta.url);
