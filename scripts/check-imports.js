// Checks that each folder imports only from the layers below it, and that portable code stays free of Node's modules.
// Usage: node scripts/check-imports.js [ROOT]
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";

const BASICS = ["src/math", "src/kernels", "src/signal", "src/array"];
const SHARED = "src/input-error";

/** What each layer may import, besides itself and SHARED. @type {Record<string, string[]>} */
const ALLOWED = {
  [SHARED]: [],
  "src/math": [],
  "src/kernels": [],
  "src/signal": ["src/math", "src/kernels"],
  "src/array": ["src/math", "src/kernels", "src/signal"],
  "src/linear": BASICS,
  "src/parametric": BASICS,
  "src/binaural": BASICS,
  "src/formats": BASICS,
  "src/check": BASICS,
  streams: ["src"],
  scenes: ["src", "streams"],
  cli: ["src", "streams", "scenes"],
  web: ["src", "streams", "scenes"],
  bench: ["src", "streams", "scenes", "cli"],
  reproduce: ["src", "streams", "scenes"],
};
const NODE_LAYERS = ["cli", "bench", "reproduce"];

/** `import … from "x"`, `export … from "x"`, `import "x"`, `import("x")` and `require("x")`. */
const IMPORT =
  /(?:^\s*(?:import|export)\b[^;"'`]*?\bfrom\s*|^\s*import\s*|\b(?:import|require)\s*\(\s*)["'`]([^"'`]+)/gm;
const COMMENT_LINE = /^\s*(?:\/\/|\/?\*).*$/gm;

/** @type {(path: string, folder: string) => boolean} */
const isWithin = (path, folder) => `${path.replace(/\.[cm]?[jt]s$/, "")}/`.startsWith(`${folder}/`);

/** @type {(root: string, file: string) => string[]} */
function faultsIn(root, file) {
  const layer = Object.keys(ALLOWED).find((folder) => isWithin(file, folder));
  if (!layer) return [`${file} is in no known layer. Move it, or add its folder to scripts/check-imports.js.`];
  const allowed = [...new Set([layer, ...ALLOWED[layer], SHARED])];
  const code = readFileSync(join(root, file), "utf8").replace(COMMENT_LINE, "");
  return [...code.matchAll(IMPORT)].flatMap(([, specifier]) => {
    if (isBuiltin(specifier) && !NODE_LAYERS.includes(layer)) {
      return `${file} imports ${specifier}, but ${layer} must also run in a browser.`;
    }
    const target = posix.join(posix.dirname(file), specifier);
    if (!specifier.startsWith(".") || allowed.some((folder) => isWithin(target, folder))) return [];
    return `${file} imports ${target}, but ${layer} may import only ${allowed.join(", ")}.`;
  });
}

const root = process.argv[2] ?? fileURLToPath(new URL("..", import.meta.url));
const files = [...new Set(Object.keys(ALLOWED).map((layer) => layer.split("/")[0]))]
  .filter((folder) => existsSync(join(root, folder)))
  .flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`),
  )
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /\.[cm]?[jt]s$/.test(file));
const faults = files.length > 0 ? files.flatMap((file) => faultsIn(root, file)) : [`${root} holds no source files.`];

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else console.log(`Imports keep their directions in ${files.length} files.`);
