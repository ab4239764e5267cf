// Builds the page of `parambi serve` as static files in one folder, which work under any address.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesOf } from "./licence-notices.js";

const SITE = "dist/web/site";
/** Nothing comes from another host, or goes to one. The server repeats this as a header. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' blob: 'wasm-unsafe-eval'",
  "img-src 'self' data: blob:",
  "connect-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
const KEMAR_CREDIT =
  'The ears are from "HRTF Measurements of a KEMAR Dummy-Head Microphone", by Bill Gardner and Keith Martin.\n' +
  "Copyright 1994 MIT Media Laboratory; free to use, provided that the authors are cited.";
const CHARSET_TAG = /<meta charset=[^>]*>/;

rmSync(SITE, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["web/app/main.ts", "web/app/style.css", "web/app/jobs/worker.ts"],
  outdir: SITE,
  entryNames: "[name]",
  bundle: true,
  splitting: true,
  format: "esm",
  minify: true,
  target: "es2022",
  // Escaped, the WebAssembly in the SOFA reader is a third larger. Modules are always read as UTF-8.
  charset: "utf8",
  // Unused parts cannot be dropped from the build that ml-matrix exports.
  alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
  banner: { js: "/*! Licences: licences.txt */" },
  metafile: true,
});

// momoa comes without a licence file. Its terms are those of RxJS, whose notice has them in full.
const MOMOA = "@humanwhocodes/momoa";
const momoa = JSON.parse(readFileSync(`node_modules/${MOMOA}/package.json`, "utf8"));
if (momoa.license !== "Apache-2.0") throw new Error(`${MOMOA} has changed its licence, so its notice must change.`);
for (const { inputs } of Object.values(metafile.outputs)) {
  for (const path of Object.keys(inputs)) if (path.includes(MOMOA)) delete inputs[path];
}
const licences = [
  `parambi\n\n${readFileSync("LICENSE", "utf8")}`,
  `KEMAR\n\n${KEMAR_CREDIT}\n`,
  `${MOMOA}\n\nBy ${momoa.author}, under the Apache License 2.0, whose text stands under rxjs below.\n`,
  ...noticesOf(metafile),
];
writeFileSync(`${SITE}/licences.txt`, licences.join("\n"));

const page = readFileSync("web/app/index.html", "utf8");
if (!CHARSET_TAG.test(page)) throw new Error("web/app/index.html needs a <meta charset>, which the policy follows.");
const policyTag = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
writeFileSync(`${SITE}/index.html`, page.replace(CHARSET_TAG, `$&\n${policyTag}`));
