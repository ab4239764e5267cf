// Runs the GNU parallel recipe as docs/batch.md prints it, on the built command, and compares with `encode`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const TAKES = 6;
const SCENE = { seconds: 0.3, sources: [{ sound: "shaker", azimuth: 60, elevation: 20 }] };

const [, recipe] = /^```sh\n(parallel .*?)```/ms.exec(readFileSync(join(ROOT, "docs/batch.md"), "utf8")) ?? [];
assert(recipe, "docs/batch.md has no GNU parallel recipe.");

const folder = mkdtempSync(join(tmpdir(), "parambi-parallel-"));
const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
/** @type {(script: string) => string} */
const run = (script) => execFileSync("bash", ["-ec", script], { cwd: folder, env, encoding: "utf8" });
try {
  symlinkSync(join(ROOT, "dist/cli/main.js"), join(folder, "parambi"));
  writeFileSync(join(folder, "scene.json"), JSON.stringify(SCENE));
  run("parambi simulate scene.json --array tetra4 -o .");
  run("parambi encode microphones.wav --array tetra4 -o expected.wav");
  const names = Array.from({ length: TAKES }, (_, take) => `day 1/take ${take}.wav`);
  mkdirSync(join(folder, "corpus/day 1"), { recursive: true });
  for (const name of names) symlinkSync(join(folder, "microphones.wav"), join(folder, "corpus", name));

  const counts = [...run(recipe).matchAll(/^Encoded (\d+)/gm)].map(([, count]) => Number(count));
  assert.deepEqual(counts.sort(), [1, 1, 2, 2], "The shards do not share the files evenly.");
  const expected = readFileSync(join(folder, "expected.wav"));
  for (const name of names) assert(readFileSync(join(folder, "encoded", name)).equals(expected), `${name} differs.`);
  console.log("The GNU parallel recipe works.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
