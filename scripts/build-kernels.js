// Compiles the AssemblyScript kernels and embeds them in a module, so that no runtime has to fetch a file.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** @type {Uint8Array | undefined} */
let binary;
const flags = "--outFile kernels.wasm -O3 --enable simd --runtime stub --noAssert --use abort=".split(" ");
const { error } = await asc.main(["src/kernels/assembly/index.ts", ...flags], {
  stderr: process.stderr,
  writeFile: (_name, contents) => {
    if (typeof contents !== "string") binary = contents;
  },
});
if (error || !binary) throw error ?? new Error("The AssemblyScript compiler wrote no module.");

writeFileSync(
  "src/kernels/binary.generated.ts",
  `export const KERNEL_BINARY: Uint8Array<ArrayBuffer> = new Uint8Array([${binary.join(",")}]);\n`,
);
