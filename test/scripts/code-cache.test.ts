import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ENCODING_FLAGS, IS_NODE_20 } from "../../cli/engine-flags.js";

test.each([
  ["cli/main", ""],
  ["cli/workers/worker", IS_NODE_20 ? ENCODING_FLAGS : ""],
])("the engine takes the code cache of %s under the flags that it is loaded with", (entry, flags) => {
  const program = `
    v8.setFlagsFromString("${flags}");
    const cachedData = fs.readFileSync("dist/${entry}.js.cache");
    new vm.Script(fs.readFileSync("dist/${entry}.js.bundle", "latin1"), { cachedData }).cachedDataRejected`;
  expect(spawnSync(process.execPath, ["-p", program], { encoding: "utf8" }).stdout).toBe("false\n");
});
