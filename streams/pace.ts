import { Observable, type OperatorFunction, type Subscriber } from "rxjs";
import { type AudioBlock, createBlock } from "../src/signal/audio-block.js";
import { SampleQueue } from "../src/signal/sample-queue.js";
import type { Reused } from "./stages/frames.js";
import { currentRation } from "./stages/ration.js";

/**
 * Runs `process` as a plug-in would be run: each block in gives a block of the same length out, `latency` samples
 * late. The last `latency` samples follow at the end. Under a `BuildRation`, silence stands for the hops that are late.
 * `process` may keep a hop until its next block. Where that hop is needed sooner, it is given an empty one.
 */
export function pace(
  process: OperatorFunction<AudioBlock, AudioBlock>,
  channels: number,
  latency: number,
): OperatorFunction<AudioBlock, Reused<AudioBlock>> {
  return (blocks) =>
    new Observable((subscriber) => {
      const queue = new SampleQueue(channels, latency);
      // Not a Subject, which makes garbage with each block.
      let input: Subscriber<AudioBlock>;
      const feed = new Observable<AudioBlock>((opened) => {
        input = opened;
      });
      const fail = (error: unknown): void => subscriber.error(error);
      const mayDrop = currentRation() !== undefined;
      /** Samples that silence has stood for, and that are passed over when they come. */
      let missed = 0;
      let silence: AudioBlock | undefined;
      let empty: AudioBlock | undefined;
      const passOver = (): void => {
        const count = Math.min(missed, queue.length);
        if (count > 0) queue.take(count);
        missed -= count;
      };
      const receive = (block: AudioBlock): void => {
        passOver();
        if (missed >= block[0].length) missed -= block[0].length;
        else queue.push(block);
      };
      const take = (length: number): AudioBlock => {
        passOver();
        if (!mayDrop || queue.length >= length) return queue.take(length);
        missed += length;
        if (silence?.[0].length !== length) silence = createBlock(channels, length);
        return silence;
      };
      subscriber.add(feed.pipe(process).subscribe({ next: receive, error: fail }));
      return blocks.subscribe({
        next(block) {
          input.next(block);
          if (!subscriber.closed && missed === 0 && queue.length < block[0].length) {
            empty ??= createBlock(block.length, 0);
            input.next(empty);
          }
          if (!subscriber.closed) subscriber.next(take(block[0].length));
        },
        error: fail,
        complete() {
          input.complete();
          subscriber.next(queue.take(queue.length));
          subscriber.complete();
        },
      });
    });
}
