import { map, Subject } from "rxjs";
import type { Head } from "../src/binaural/head.js";
import { type ByteSink, createWavWriter, type WavWriter } from "../src/formats/wav/writer.js";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { type BinauralDesign, binaural } from "../streams/binaural.js";

/** A writer that takes AmbiX, and stores what the two ears hear of it. */
export function createBinauralWriter(design: BinauralDesign, head: Head | undefined, sink: ByteSink): WavWriter {
  const writer = createWavWriter(design, sink);
  const blocks = new Subject<AudioBlock>();
  const failures: unknown[] = [];
  blocks
    .pipe(binaural(design, { aligned: true, reuseBlocks: true, head }), map(writer.write))
    .subscribe({ error: (error) => failures.push(error) });
  return {
    get frameCount() {
      return writer.frameCount;
    },
    get peak() {
      return writer.peak;
    },
    write(block) {
      blocks.next(block);
      if (failures.length > 0) throw failures[0];
    },
    finish() {
      blocks.complete();
      if (failures.length > 0) throw failures[0];
      writer.finish();
    },
  };
}
