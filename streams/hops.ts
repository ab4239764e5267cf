import { identity, Observable, type OperatorFunction, type Subscriber } from "rxjs";
import { InputError } from "../src/input-error.js";
import { type Floats, Workspace } from "../src/kernels/workspace.js";
import { type AudioBlock, createBlock } from "../src/signal/audio-block.js";
import { createConditioner, type Hopping } from "../src/signal/conditioning/conditioner.js";
import { createHighPass } from "../src/signal/conditioning/high-pass.js";
import { createHopBuffer } from "../src/signal/hop-buffer.js";
import { Backlog } from "./stages/backlog.js";
import type { Frame } from "./stages/frames.js";
import { currentRation } from "./stages/ration.js";
import { stage } from "./stages/stage.js";

/** Cuts blocks into hops. At the end, silence follows until `lag` samples past the input are covered. */
export function toHops(microphones: number, hop: number, lag: number): OperatorFunction<AudioBlock, Frame> {
  return (blocks) =>
    new Observable((subscriber) => {
      const workspace = new Workspace();
      currentRation()?.watch(workspace.heap);
      const audio = workspace.floats(microphones * hop);
      const backlog = new Backlog();
      let hops = 0;
      const input = createHopBuffer(audio, hop, () => {
        // Later stages write over these two.
        frame.index = hops++;
        frame.audio = audio;
        subscriber.next(frame);
      });
      const frame = { index: 0, hop, workspace, input, audio, backlog };
      return blocks.subscribe({
        next(block) {
          const fault = faultOf(block, microphones);
          if (fault) return subscriber.error(new InputError(fault));
          try {
            backlog.doOne();
            input.push(block);
          } catch (error) {
            subscriber.error(error);
          }
        },
        error: (error) => subscriber.error(error),
        complete() {
          while (input.length > 0 && hops * hop < input.length + lag) input.pad();
          subscriber.complete();
        },
      });
    });
}

function faultOf(block: AudioBlock, microphones: number): string | undefined {
  if (!Array.isArray(block) || typeof block[0]?.length !== "number") {
    return "The audio is not a list of channels. Give one Float32Array for each microphone, not interleaved samples.";
  }
  if (block.length !== microphones) {
    return `The audio has ${block.length} channels, but the array has ${microphones} microphones. Give one for each.`;
  }
  for (let channel = 1; channel < microphones; channel++) {
    if (block[channel]?.length !== block[0].length) {
      return `Channel ${channel + 1} has ${block[channel]?.length} samples, but channel 1 has ${block[0].length}. Make them equal.`;
    }
  }
  return undefined;
}

/** Removes offsets, and continues the input past its end. The first frames come late, and together. */
export function conditioned(hopping: Hopping): OperatorFunction<Frame, Frame> {
  return (frames) =>
    new Observable((subscriber) => {
      let condition: ((inputLength: number) => void) | undefined;
      const start = (first: Frame): ((inputLength: number) => void) => {
        const { audio } = first;
        const frame = { ...first };
        return createConditioner(audio, hopping, (index) => {
          frame.backlog.doAll();
          frame.index = index;
          frame.audio = audio;
          subscriber.next(frame);
        });
      };
      return frames.subscribe({
        next(frame) {
          condition ??= start(frame);
          condition(frame.input.length);
        },
        error: (error) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
}

/** Filters each frame's audio in place, if there is a `corner`. That is a share of the sample rate. */
export function highPassed(corner: number | undefined): OperatorFunction<Frame, Frame> {
  if (corner === undefined) return identity;
  return stage<Frame, Frame>(({ audio, hop }) => {
    const filter = createHighPass(corner, audio.length / hop);
    return (frame) => filter(frame.audio.values);
  });
}

/**
 * Gives each frame's audio as a reused block, without the first `lag` samples and no longer than the input. Silence
 * stands for frames that were dropped at the start.
 */
export function fromHops(lag: number): OperatorFunction<Frame, AudioBlock> {
  return (frames) =>
    new Observable((subscriber) => {
      let whole: Float32Array[] | undefined;
      return frames.subscribe({
        next({ index, hop, input, audio }) {
          const start = index * hop - lag;
          const from = Math.max(0, -start);
          const to = Math.min(hop, input.length - start);
          if (from >= to) return;
          if (!whole && start > 0) giveSilence(subscriber, createBlock(audio.length / hop, hop), start);
          // Growing memory empties the views of it.
          if (!whole?.[0].length) whole = rowsOf(audio, hop, 0, hop);
          subscriber.next(to - from === hop ? whole : rowsOf(audio, hop, from, to));
        },
        error: (error) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
}

function giveSilence(subscriber: Subscriber<AudioBlock>, zeros: AudioBlock, length: number): void {
  const most = zeros[0].length;
  for (let left = length; left > 0; left -= most) {
    subscriber.next(left >= most ? zeros : zeros.map((samples) => samples.subarray(0, left)));
  }
}

function rowsOf(audio: Floats, hop: number, from: number, to: number): Float32Array[] {
  return Array.from({ length: audio.length / hop }, (_, row) =>
    audio.values.subarray(row * hop + from, row * hop + to),
  );
}

export function copyOf(block: AudioBlock): Float32Array[] {
  const copy = createBlock(block.length, block[0].length);
  for (const [channel, samples] of block.entries()) copy[channel].set(samples);
  return copy;
}
