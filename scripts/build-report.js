// Builds the comparison page as one file, with a place left for a report's data.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles, metafile } = await build({
  entryPoints: ["web/report/main.ts", "web/report/style.css"],
  outdir: "dist/web",
  bundle: true,
  minify: true,
  target: "es2022",
  metafile: true,
  write: false,
});
const [script, style] = [".js", ".css"].map((end) => outputFiles.find(({ path }) => path.endsWith(end))?.text);

/** The licence of each package that has code in the page. */
function notices() {
  const folders = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(
      ([path, { bytesInOutput }]) => (bytesInOutput && /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || [],
    );
  return [...new Set(folders)].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} has no licence file to include in the page.`);
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
}

const licences = [`parambi\n\n${readFileSync("LICENSE", "utf8")}`, ...notices()].join("\n");
const page = readFileSync("web/report/template.html", "utf8")
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- script -->", () => `<script>${script}</script>\n<!--\n${licences}-->`);
mkdirSync("dist/web", { recursive: true });
writeFileSync("dist/web/report.html", page);
