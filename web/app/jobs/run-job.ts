import { InputError } from "../../../src/input-error.js";
import { type AudioBlock, piecesOf } from "../../../src/signal/audio-block.js";
import type { ToPage, ToWorker } from "./protocol.js";
import type { Jobs } from "./worker.js";

export interface JobOptions {
  /** Stops the job at once, and rejects it with the signal's reason. */
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Frames in each piece of audio that a worker fetches. More mean fewer messages, and coarser progress. */
const PIECE_FRAMES = 1 << 15;
const NOT_STARTED = 'The page could not load its worker.\nIf "parambi serve" has stopped, start it again and reload.';

/** Each job has a worker of its own, whose end cancels it and frees its memory. The job may read `audio`. */
export function runJob<Name extends keyof Jobs>(
  name: Name,
  request: Parameters<Jobs[Name]>[0],
  { signal, onProgress }: JobOptions = {},
  audio?: AudioBlock,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  if (signal?.aborted) return Promise.reject(signal.reason);
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const post = (message: ToWorker, transfer: Transferable[] = []): void => worker.postMessage(message, transfer);
  const pieces = audio && piecesOf(audio, PIECE_FRAMES);
  const sendPiece = (): void => {
    const block: AudioBlock | undefined = pieces?.next().value?.map((samples: Float32Array) => samples.slice());
    post(
      { kind: "block", block },
      block?.map(({ buffer }) => buffer),
    );
  };

  const listening = new AbortController();
  return new Promise<Awaited<ReturnType<Jobs[Name]>>>((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason), { signal: listening.signal });
    worker.onerror = ({ message }) => reject(new Error(message ?? NOT_STARTED));
    worker.onmessage = ({ data }: MessageEvent<ToPage>) => {
      if (data.kind === "pull") sendPiece();
      else if (data.kind === "progress") onProgress?.(data.fraction);
      else if (data.kind === "done") resolve(data.result as Awaited<ReturnType<Jobs[Name]>>);
      else reject(data.isInputError ? new InputError(data.message) : new Error(data.message));
    };
    post({ kind: "start", name, request });
  }).finally(() => {
    listening.abort();
    worker.onmessage = null;
    worker.terminate();
  });
}
