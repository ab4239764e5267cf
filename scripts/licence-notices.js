import { readdirSync, readFileSync } from "node:fs";

/** The name and licence of each package that has code in a bundle. @param {import("esbuild").Metafile} metafile */
export function noticesOf(metafile) {
  const folders = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(
      ([path, { bytesInOutput }]) => (bytesInOutput && /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || [],
    );
  return [...new Set(folders)].sort().map((folder) => {
    const name = folder.split("node_modules/").at(-1);
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    if (file) return `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
    // Some packages keep their licence as the last section of the README.
    const section = /^#+ licen[cs]e\s+(.*copyright.*)/ims.exec(readFileSync(`${folder}/README.md`, "utf8"));
    if (!section) throw new Error(`${folder} has no licence to include with its code.`);
    return `${name}\n\n${section[1]}`;
  });
}
