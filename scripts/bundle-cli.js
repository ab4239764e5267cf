// Replaces the command's entry point with a bundle, since loading hundreds of modules takes longer than a short job.
// What a command imports lazily becomes a chunk of its own. The library stays as the compiler wrote it.
import { writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { build } from "esbuild";
import { noticesOf } from "./licence-notices.js";

const { metafile } = await build({
  entryPoints: ["cli/main.ts"],
  // Every chunk lies where the files of cli/ are compiled to, so their `import.meta.url` leads to the same places.
  outdir: "dist/cli",
  chunkNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "node20",
  // Under "node", RxJS gives its CommonJS build, from which unused operators cannot be dropped.
  platform: "neutral",
  conditions: ["es2015"],
  mainFields: ["module", "main"],
  // h5wasm is large and seldom loaded; momoa has no licence file to pass on.
  external: ["node:*", ...builtinModules, "h5wasm", "@humanwhocodes/momoa"],
  // Bundled CommonJS packages ask for Node's modules with `require`.
  banner: {
    js: 'import { createRequire as requireAt } from "node:module";\nconst require = requireAt(import.meta.url);',
  },
  metafile: true,
});
writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", noticesOf(metafile).join("\n"));
