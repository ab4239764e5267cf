// The worker threads of `batch` and of `encode --jobs`. They run `worker.ts`.
import type { MessagePort } from "node:worker_threads";
import { Piscina } from "piscina";
import { InputError } from "../../src/input-error.js";

/** An error loses its class between threads, so a fault in the input comes back as text. */
export type Outcome<Result> = { readonly result: Result } | { readonly fault: string };

export interface Pool<Task> {
  /** Tasks start in the order given. The `ports` that a task holds move to its thread. */
  run<Result>(task: Task, ports?: MessagePort[]): Promise<Result>;
  /** Resolves once all threads have stopped. A task that this cuts short has not failed, and never settles. */
  close(): Promise<void>;
}

/** Within the bundle, `import.meta.url` is the address of the command. */
const WORKER = new URL("workers/worker.js", import.meta.url);

/** The threads start at once, and each gets a copy of `workerData`. */
export function openPool<Task>(threads: number, workerData?: unknown): Pool<Task> {
  // No thread is ever retired, as its designs and its compiled code would go with it.
  const piscina = new Piscina<Task, Outcome<unknown>>({
    filename: WORKER.href,
    workerData,
    minThreads: threads,
    maxThreads: threads,
  });
  let closing: Promise<void> | undefined;
  return {
    async run<Result>(task: Task, ports?: MessagePort[]) {
      const outcome = await piscina.run(task, { transferList: ports }).finally(() => closing && new Promise(() => {}));
      if ("fault" in outcome) throw new InputError(outcome.fault);
      return outcome.result as Result;
    },
    close() {
      closing ??= piscina.destroy();
      return closing;
    },
  };
}
