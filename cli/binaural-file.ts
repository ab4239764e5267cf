import { map } from "rxjs";
import type { Head } from "../src/binaural/head.js";
import { InputError } from "../src/input-error.js";
import { designBinaural } from "../streams/binaural.js";
import { createBinauralWriter } from "./binaural-writer.js";
import { withOutputs } from "./output-files.js";
import { pump } from "./pump.js";
import { openWav, type WavInput } from "./wav-input.js";
import { checkOutputName, describeLevel } from "./written-audio.js";

export interface BinauralJob {
  readonly input: string;
  readonly output: string;
  readonly head?: Head;
  readonly force?: boolean;
}

export interface BinauralResult {
  /** One line: what was written, its peak level and the speed. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** Decodes from file to file in flat memory. */
export async function decodeFile({ input: path, output, head, force }: BinauralJob): Promise<BinauralResult> {
  const started = performance.now();
  const input = await openWav(path);
  try {
    checkOutputName(output);
    const design = designBinaural({ order: orderOf(input), sampleRate: input.header.sampleRate });
    return await withOutputs({ inputs: [input.stats], force }, async (create) => {
      const writer = createBinauralWriter(design, head, create(output));
      const warnings = await pump(input, map(writer.write));
      writer.finish();
      const seconds = writer.frameCount / design.sampleRate;
      const speed = (1000 * seconds) / (performance.now() - started);
      const content = `binaural from order ${design.order}, ${seconds.toFixed(1)} s, ${describeLevel(writer.peak)}`;
      return { summary: `Wrote ${output}: ${content}, ${speed.toFixed(1)}× real time`, warnings };
    });
  } finally {
    await input.close();
  }
}

function orderOf({ label, header: { channelCount } }: WavInput): number {
  if (/\.amb$/i.test(label)) {
    throw new InputError(`${label} is named as FuMa, which would point the wrong way.\nGive AmbiX, in a .wav file.`);
  }
  const order = Math.sqrt(channelCount) - 1;
  if (Number.isInteger(order)) return order;
  throw new InputError(
    `${label} has ${channelCount} channels, but Ambisonics has a square number: 4, 9, 16, 25 and so on.\n` +
      'If it is a recording from an array, use "parambi encode --binaural".',
  );
}
