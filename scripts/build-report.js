// Builds the comparison page as one file, with a place left for a report's data.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesOf } from "./licence-notices.js";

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

const licences = [`parambi\n\n${readFileSync("LICENSE", "utf8")}`, ...noticesOf(metafile)].join("\n");
const page = readFileSync("web/report/template.html", "utf8")
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- script -->", () => `<script>${script}</script>\n<!--\n${licences}-->`);
mkdirSync("dist/web", { recursive: true });
writeFileSync("dist/web/report.html", page);
