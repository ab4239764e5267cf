// Usage: node time-calls.js REQUEST, a `LiveRequest` as JSON. Feeds `encode` as an audio callback would, without pauses.
import { readFileSync, writeFileSync } from "node:fs";
import { GCProfiler, getHeapStatistics } from "node:v8";
import { Observable, type Subscriber } from "rxjs";
import { createBlock } from "../../src/signal/audio-block.js";
import { decodeWav } from "../../streams/formats.js";
import { type AudioBlock, designEncoder, type EncoderOptions, encode } from "../../streams/index.js";

export interface LiveRequest {
  /** A WAV file, which is looped. */
  readonly input: string;
  /** Without them the blocks pass straight through, which shows what measuring costs. */
  readonly options?: EncoderOptions;
  readonly blockLength: number;
  readonly warmUpCalls: number;
  readonly calls: number;
}

export interface LiveReport {
  /** [call] */
  readonly milliseconds: readonly number[];
  /** Allocated on the JavaScript heap in a call, over the second half of them. Code makes some until it is optimised. */
  readonly garbageBytes: number;
  /** In that half. */
  readonly collections: number;
}

const { input, options, blockLength, warmUpCalls, calls }: LiveRequest = JSON.parse(process.argv[2]);
const { channels } = decodeWav(readFileSync(input), input);
const block = createBlock(channels.length, blockLength);
const blocksInFile = Math.floor(channels[0].length / blockLength);
// Not a Subject, which makes garbage with each block.
let feed: Subscriber<AudioBlock>;
const blocks = new Observable<AudioBlock>((subscriber) => {
  feed = subscriber;
});
let answered = 0;
(options ? blocks.pipe(encode(designEncoder(options), { reuseBlocks: true })) : blocks).subscribe(() => answered++);

function timeCall(times: Float64Array, call: number): void {
  const first = (answered % blocksInFile) * blockLength;
  // Sample by sample, because a subarray would be garbage.
  for (let channel = 0; channel < block.length; channel++) {
    for (let sample = 0; sample < blockLength; sample++) block[channel][sample] = channels[channel][first + sample];
  }
  const started = performance.now();
  feed.next(block);
  times[call] = performance.now() - started;
}

const times = new Float64Array(Math.max(warmUpCalls, calls));
for (let call = 0; call < warmUpCalls; call++) timeCall(times, call);

const firstWeighed = calls >> 1;
for (let call = 0; call < firstWeighed; call++) timeCall(times, call);
const profiler = new GCProfiler();
profiler.start();
const usedBefore = getHeapStatistics().used_heap_size;
for (let call = firstWeighed; call < calls; call++) timeCall(times, call);
let garbageBytes = getHeapStatistics().used_heap_size - usedBefore;
const { statistics } = profiler.stop();
for (const { beforeGC, afterGC } of statistics) {
  garbageBytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
}

if (answered !== warmUpCalls + calls) throw new Error(`Only ${answered} calls gave a block.`);
const report: LiveReport = {
  milliseconds: [...times.subarray(0, calls)],
  garbageBytes: garbageBytes / (calls - firstWeighed),
  collections: statistics.length,
};
writeFileSync(3, JSON.stringify(report));
