// Usage: node write-bytes.js PATH COUNT. Reports the seconds that it takes to write a file of that size.
import { closeSync, openSync, writeSync } from "node:fs";

const [path, count] = process.argv.slice(2);
const chunk = new Uint8Array(1 << 20).fill(1);
const started = performance.now();
const file = openSync(path, "w");
for (let left = Number(count); left > 0; ) left -= writeSync(file, chunk, 0, Math.min(left, chunk.length));
closeSync(file);
writeSync(3, JSON.stringify((performance.now() - started) / 1000));
