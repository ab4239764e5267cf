// V8's code caches for the bundles. A cache holds the functions that had been compiled when it was taken.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

/** @type {(source: string, entry: string) => Script} */
const compile = (source, entry) => new Script(source, { filename: `parambi/dist/${entry}.js` });

/**
 * Holds every function. The flags that it sets stay, so it comes last.
 * @type {(source: string, entry: string) => Promise<Buffer>}
 */
export async function cacheOfWorker(source, entry) {
  // A cache only serves the flags that it was written under.
  const { ENCODING_FLAGS, IS_NODE_20 } = await import(pathToFileURL("dist/cli/engine-flags.js").href);
  if (IS_NODE_20) setFlagsFromString(ENCODING_FLAGS);
  setFlagsFromString("--no-lazy");
  const script = compile(source, entry);
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/**
 * Runs `encode` on a moment of sound first. The cache then leaves out the other commands, and loads in half the time.
 * @type {(source: string, entry: string) => Promise<Buffer>}
 */
export async function cacheOfEncoding(source, entry) {
  const { encodeWav } = await import(pathToFileURL("dist/streams/formats.js").href);
  const folder = mkdtempSync(join(tmpdir(), "parambi-build-"));
  const input = join(folder, "input.wav");
  // In bursts, so that the device is learnt too.
  const sound = Float32Array.from({ length: 16_000 }, (_, n) => (n % 4000 < 3000 ? 0.003 : 0.1) * Math.sin(n * n));
  const channels = Array.from({ length: 7 }, (_, channel) => sound.subarray(channel, channel - 7));
  writeFileSync(input, encodeWav(channels, 48_000));

  const script = compile(source, entry);
  const url = pathToFileURL(`dist/${entry}.js`).href;
  const { argv } = process;
  const { log, error } = console;
  process.argv = [argv[0], entry, "encode", input, "--array", "headset7"];
  console.log = console.error = () => {};
  try {
    await script.runInThisContext()(createRequire(url), (/** @type {string} */ name) => import(name), url);
  } finally {
    process.argv = argv;
    Object.assign(console, { log, error });
    rmSync(folder, { recursive: true });
  }
  return script.createCachedData();
}
