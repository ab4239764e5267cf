import type { OperatorFunction } from "rxjs";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { openPipeline } from "../streams/push.js";
import { type AudioInput, noAudioIn } from "./input/wav-input.js";
import { startProgress } from "./output/progress.js";

export interface PumpInput extends Pick<AudioInput, "label" | "header" | "next" | "finish"> {
  /** For the progress, where work runs ahead of the blocks. */
  readonly framesDone?: () => number;
}

export interface PumpOptions {
  /** A line to show above the progress bar, once the job has proved to be a long one. */
  readonly adviceIfLong?: string;
  /** Takes the place of the progress bar. It is given the seconds done and any total, and may throw to stop. */
  readonly onProgress?: (seconds: number, total?: number) => void;
  /** Waited for after each block, where an output may fall behind: `CreateOutput.ready`. */
  readonly ready?: () => Promise<unknown>;
}

/** A job is long if, at its pace after the first seconds on the clock, it has this many left. */
const LONG_JOB = { afterSeconds: 3, secondsLeft: 20 };

/** Sends the input through a synchronous pipeline, which has thus written each block before the next is read. */
export async function pump(
  input: PumpInput,
  pipeline: OperatorFunction<AudioBlock, unknown>,
  { onProgress, ready, adviceIfLong }: PumpOptions = {},
): Promise<string[]> {
  const { frameCount, sampleRate } = input.header;
  const { push, finish, close } = openPipeline(pipeline);
  const total = frameCount && frameCount / sampleRate;
  const progress = onProgress
    ? { update: (seconds: number) => onProgress(seconds, total), print() {}, stop() {} }
    : await startProgress(total);
  const started = process.uptime();
  let advice = process.stderr.isTTY ? adviceIfLong : undefined;
  let framesDone = 0;
  try {
    for (let block = await input.next(); block; block = await input.next()) {
      push(block);
      framesDone += block[0].length;
      progress.update((input.framesDone?.() ?? framesDone) / sampleRate);
      if (advice && isLong(process.uptime() - started, framesDone / (frameCount ?? Number.NaN))) {
        progress.print(advice);
        advice = undefined;
      }
      await ready?.();
    }
    const warnings = input.finish();
    if (framesDone === 0) throw noAudioIn(input.label);
    finish();
    return warnings;
  } finally {
    progress.stop();
    close();
  }
}

function isLong(elapsed: number, shareDone: number): boolean {
  return elapsed > LONG_JOB.afterSeconds && elapsed / shareDone - elapsed > LONG_JOB.secondsLeft;
}
