// Replaces each entry point of the command with `cli/launch.ts`, which runs one bundle that is compiled ahead of time:
// loading hundreds of modules takes longer than a short job. The library stays as the compiler wrote it.
import { writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { build } from "esbuild";
import { cacheOfEncoding, cacheOfWorker } from "./code-cache.js";
import { noticesOf } from "./licence-notices.js";

/** h5wasm is large and seldom loaded; momoa has no licence file to pass on; piscina starts threads from its own files. */
const OUTSIDE = ["h5wasm", "@humanwhocodes/momoa", "piscina"];

/** Commander asks for this module at once. It brings Node's networking with it, and few runs start a process. */
const SPAWN_ON_DEMAND = 'exports.spawn = (...args) => requireModule("node:child_process").spawn(...args);';

/**
 * Only a script can have a code cache, and a script cannot import. It loads what stays outside by the launcher's means.
 * @type {import("esbuild").Plugin}
 */
const requireOutside = {
  name: "require-outside",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (!isBuiltin(path) && !OUTSIDE.includes(path)) return undefined;
      return kind === "dynamic-import" ? { path, external: true } : { path, namespace: "outside" };
    });
    bundler.onLoad({ filter: /./, namespace: "outside" }, ({ path }) => ({
      contents:
        path === "node:child_process" ? SPAWN_ON_DEMAND : `module.exports = requireModule(${JSON.stringify(path)});`,
    }));
  },
};

/**
 * @param {string} entry Its path, with no ending.
 * @param {(source: string, entry: string) => Buffer | Promise<Buffer>} cacheOf
 */
async function bundle(entry, cacheOf) {
  const { metafile, outputFiles } = await build({
    entryPoints: [`${entry}.ts`],
    bundle: true,
    write: false,
    format: "esm",
    target: "node20",
    // Under "node", RxJS gives its CommonJS build, from which unused operators cannot be dropped.
    platform: "neutral",
    conditions: ["es2015"],
    mainFields: ["module", "main"],
    // The same holds for the build that ml-matrix exports.
    alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
    plugins: [requireOutside],
    // The command's launcher lies where the files of cli/ are compiled to, so its address leads to the same places as theirs.
    define: { "import.meta.url": "launcherUrl" },
    metafile: true,
  });
  const body = outputFiles[0].text
    .replace(/^#!.*/, "")
    .replace(/^export \{\s*(\w+) as default\s*\};$/m, "return $1;")
    .replace(/\bimport\((?=")/g, "importModule(")
    // ASCII needs no decoding. The bundler has escaped all but regular expressions and comments.
    .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const source = `(async (requireModule, importModule, launcherUrl) => {"use strict";${body}})`;

  writeFileSync(`dist/${entry}.js.bundle`, source);
  await build({
    entryPoints: ["cli/launch.ts"],
    bundle: true,
    format: "esm",
    platform: "node",
    outfile: `dist/${entry}.js`,
  });
  writeFileSync(`dist/${entry}.js.cache`, await cacheOf(source, entry));
  return metafile;
}

const metafile = await bundle("cli/main", cacheOfEncoding);
// The command holds every package that the worker does, so its notices serve both.
await bundle("cli/workers/worker", cacheOfWorker);
writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", noticesOf(metafile).join("\n"));
