import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Short-lived numbers fill a small nursery often.
    execArgv: ["--max-semi-space-size=64"],
    // Where this is set, each of the hundreds of commands that the tests start would first read those certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
    projects: [
      { extends: true, test: { name: "node", include: ["test/**/*.test.ts"], exclude: ["test/browser/**"] } },
      { extends: true, test: { name: "browser", include: ["test/browser/**/*.test.ts"] } },
    ],
  },
});
