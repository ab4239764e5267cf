// Compiles the AssemblyScript kernels and embeds them in a module, so that no runtime has to fetch a file.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

const FOLDER = "src/kernels/assembly";
const FLAGS = "--outFile kernels.wasm -O3 --enable simd --exportTable --runtime stub --noAssert --use abort=".split(
  " ",
);

/** @type {Uint8Array | undefined} */
let binary;
const { error } = await asc.main([`${FOLDER}/index.ts`, ...FLAGS], {
  stderr: process.stderr,
  // Every function is inlined into the kernel that calls it: a call spills all vector registers. The marker is
  // added here because it is not valid TypeScript, which the linter reads.
  readFile: (name, base) =>
    name.startsWith(FOLDER)
      ? readFileSync(resolve(base, name), "utf8").replace(/^(export )?function /gm, "@inline $&")
      : null,
  writeFile: (_name, contents) => {
    if (typeof contents !== "string") binary = contents;
  },
});
if (error || !binary) throw error ?? new Error("The AssemblyScript compiler wrote no module.");

writeFileSync(
  "src/kernels/binary.generated.ts",
  `export const KERNEL_BINARY: Uint8Array<ArrayBuffer> = new Uint8Array([${binary.join(",")}]);\n`,
);
