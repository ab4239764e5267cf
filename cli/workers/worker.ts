// The entry of a worker thread, which does one task at a time: a file of a batch, a piece of one file, or a design.
import { workerData } from "piscina";
import { InputError } from "../../src/input-error.js";
import { recyclingHeaps } from "../../src/kernels/memory/heap.js";
import { designEncoder } from "../../streams/index.js";
import { encodeFileTask, type FileTask } from "../commands/batch/file-task.js";
import type { DesignTask } from "../commands/encode/jobs.js";
import { encodePiece, type PieceTask } from "../commands/encode/piece-task.js";
import type { Outcome } from "./pool.js";

export default async function runTask(task: FileTask | PieceTask | DesignTask): Promise<Outcome<unknown>> {
  const run = async (): Promise<unknown> => {
    if ("options" in task) return designEncoder(task.options);
    return "piece" in task ? encodePiece(task) : encodeFileTask(task, workerData);
  };
  try {
    return { result: await recyclingHeaps(run) };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.message };
    throw error;
  } finally {
    if ("port" in task) task.port.close();
  }
}
