// Worker threads that encode into a staging folder.
import { mkdtempSync, rmSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import { MessageChannel } from "node:worker_threads";
import { InputError } from "../../../src/input-error.js";
import { explainingFailure } from "../../file-errors.js";
import { SIGNALS } from "../../output/output-files.js";
import { openPool } from "../../workers/pool.js";
import type { FileResult, FileTask } from "./file-task.js";
import type { Destination, Work } from "./plan.js";
import { openStaging } from "./staging.js";

export interface Encoded extends FileResult {
  /** [output] Where it lies, until `accept` returns. */
  readonly finished: readonly string[];
}

export interface StagedPool {
  encode(work: Work, onProgress: (share: number) => void, accept: (encoded: Encoded) => void): Promise<void>;
  close(): Promise<void>;
}

/** Until it is closed, a signal stops the workers and removes their files before it ends the process. */
export function openStagedPool(threads: number, { folder, recipe }: Destination): StagedPool {
  const close = async (): Promise<void> => {
    await pool.close();
    staging.remove();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => void close().then(() => process.kill(process.pid, signal));
  const staging = openStaging(folder);
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const pool = openPool<FileTask>(threads, recipe.encoding);

  const encode: StagedPool["encode"] = async ({ input, outputs }, onProgress, accept) => {
    const scratch = explainingFailure("write", folder, () => mkdtempSync(staging.path + sep));
    const finished = outputs.map((name) => join(scratch, posix.basename(name)));
    const withFinalNames = (text: string): string => text.split(scratch).join(dirname(join(folder, outputs[0])));
    const { port1: progress, port2: port } = new MessageChannel();
    progress.on("message", onProgress);
    try {
      const task = { input, output: finished[0], tracks: recipe.tracks ? finished.at(-1) : undefined, port };
      const result = await pool.run<FileResult>(task, [port]).catch((error) => {
        throw error instanceof InputError ? new InputError(withFinalNames(error.message)) : error;
      });
      accept({ ...result, finished, warnings: result.warnings.map(withFinalNames) });
    } finally {
      progress.off("message", onProgress).close();
      rmSync(scratch, { recursive: true, force: true });
    }
  };
  return { encode, close };
}
