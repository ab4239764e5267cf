import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

function check(files) {
  const root = mkdtempSync(join(tmpdir(), "parambi-imports-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, code] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), code);
  }
  return spawnSync(process.execPath, ["scripts/check-imports.js", root], { encoding: "utf8" });
}

test("imports that point down the layers pass", () => {
  const { status, stderr } = check({
    "src/math/a.ts": 'import { InputError } from "../input-error.js";\n// import("node:fs") would be wrong here',
    "src/formats/wav/a.ts": 'import type { B } from "../../signal/b.js";\nimport { z } from "zod";',
    "cli/a.ts": 'import "node:fs";\nawait import("../streams/index.js");',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("every kind of wrong import is named", () => {
  const wrong = {
    "src/math/upward.ts": 'import {\n  a,\n  type B,\n} from "../signal/b.js";',
    "src/linear/sideways.ts": 'export * from "../parametric/b.js";',
    "src/array/node.ts": 'import fs from "fs";',
    "streams/lazy.ts": 'const load = () => import("node:fs");',
    "scenes/effect.ts": 'import "../cli/main.js";',
    "src/unknown/layer.ts": "",
  };
  const { status, stderr } = check(wrong);
  expect(status).toBe(1);
  for (const path of Object.keys(wrong)) expect(stderr).toContain(path);
});
