// Builds the kernels, the TypeScript and the pages, into dist/.
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";

await import("./build-kernels.js");
await import("./build-worklet.js");
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await import("./bundle-cli.js");
chmodSync("dist/cli/main.js", 0o755);
await import("./build-report.js");
await import("./build-app.js");
