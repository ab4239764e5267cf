// Usage: node time-switch.js REQUEST, a `SwitchRequest` as JSON. Builds a stream as the audio thread does, beside one that has played.
import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Subject } from "rxjs";
import {
  type AudioBlock,
  binaural,
  designBinaural,
  designEncoder,
  type EncoderOptions,
  encode,
} from "../../streams/index.js";
import { BuildRation } from "../../streams/stages/ration.js";

export interface SwitchRequest {
  readonly from: EncoderOptions;
  readonly to: EncoderOptions;
  readonly blockLength: number;
  /** Whether it is built part by part, or at once. */
  readonly isGradual?: boolean;
}

/** [call]: milliseconds in the new stream. The first is its subscription. */
export type SwitchReport = readonly number[];

const CALLS = { before: 400, after: 200 };

const { from, to, blockLength, isGradual = false }: SwitchRequest = JSON.parse(process.argv[2]);
const [opened, opening] = [from, to].map((options) => {
  const encoder = designEncoder(options);
  const decoder = designBinaural({ order: encoder.order, sampleRate: encoder.sampleRate });
  const [blocks, ration] = [new Subject<AudioBlock>(), new BuildRation()];
  const block = Array.from({ length: encoder.microphoneCount }, () => new Float32Array(blockLength));
  const head = { yaw: 0, pitch: 0, roll: 0 };
  let sample = 0;
  return {
    subscribe: () =>
      ration.cover(() =>
        blocks.pipe(encode(encoder, { reuseBlocks: true }), binaural(decoder, { reuseBlocks: true, head })).subscribe(),
      ),
    fill() {
      for (const samples of block) for (let n = 0; n < blockLength; n++) samples[n] = 0.1 * Math.sin((sample++) ** 2);
    },
    play() {
      ration.allow(isGradual);
      blocks.next(block);
    },
  };
});

/** The clock also counts the turns of other processes, and CPU time the work of other threads, so the less is nearer. */
function timed(call: () => void): number {
  const [usedBefore, started] = [process.cpuUsage(), performance.now()];
  call();
  const elapsed = performance.now() - started;
  const { user, system } = process.cpuUsage(usedBefore);
  return Math.min(elapsed, (user + system) / 1000);
}

function timeCalls(stream: typeof opened, count: number): number[] {
  return Array.from({ length: count }, () => {
    stream.fill();
    return timed(stream.play);
  });
}

// The designs' garbage would be the worker's.
setFlagsFromString("--expose-gc");
runInNewContext("gc")();
opened.subscribe();
timeCalls(opened, CALLS.before);
const report: SwitchReport = [timed(opening.subscribe), ...timeCalls(opening, CALLS.after)];
writeFileSync(3, JSON.stringify(report));
