// The step from AmbiX to headphones or loudspeakers, ahead of a writer.
import { map, type OperatorFunction, pipe } from "rxjs";
import type { MeasuredArray } from "../../src/array/measured/measured.js";
import type { Head } from "../../src/binaural/head.js";
import type { WavWriter } from "../../src/formats/wav/writer.js";
import { CHANNEL_MASKS } from "../../src/loudspeakers/named-layouts.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { binaural, designBinaural } from "../../streams/binaural.js";
import type { DecoderOptions } from "../../streams/decoding.js";
import { designLoudspeakers, loudspeakers } from "../../streams/loudspeakers.js";
import { openPipeline } from "../../streams/push.js";
import type { LoadedLayout } from "../commands/decode/load-layout.js";
import { type AudioOutput, EAR_CHANNELS, feeding } from "./audio-output.js";

/** Who listens, and on what. Plain data, which can pass to a worker. */
export interface Playback {
  readonly head?: Head;
  /** Without one, headphones. */
  readonly layout?: LoadedLayout;
  readonly hrtf?: MeasuredArray;
}

export interface Decoder {
  /** "binaural", or the layout's name. */
  readonly name: string;
  readonly audio: Pick<AudioOutput, "channels" | "channelMask">;
  readonly warnings: readonly string[];
  /** Gives aligned, reused blocks. It may run any number of times. */
  readonly decode: OperatorFunction<AudioBlock, AudioBlock>;
}

export function playbackKindOf({ layout }: Playback): "binaural" | "loudspeakers" {
  return layout ? "loudspeakers" : "binaural";
}

export function designDecoder({ head, layout, hrtf }: Playback, scene: DecoderOptions): Decoder {
  const stream = { aligned: true, reuseBlocks: true, head };
  if (!layout) {
    const design = designBinaural({ ...scene, hrtf });
    const audio = { channels: EAR_CHANNELS };
    return { name: "binaural", audio, warnings: design.warnings, decode: binaural(design, stream) };
  }
  const { name, options } = layout;
  const design = designLoudspeakers({ ...scene, ...options });
  const audio = {
    channels: Array.from({ length: design.channelCount }, (_, channel) => [channel, 1] as const),
    channelMask: typeof options.layout === "string" ? CHANNEL_MASKS[options.layout] : undefined,
  };
  return { name, audio, warnings: [], decode: loudspeakers(design, stream) };
}

/** A writer that takes AmbiX, and gives `output` what the decoder makes of it. */
export function createDecodingWriter({ decode }: Decoder, output: WavWriter): WavWriter {
  const { push, finish } = openPipeline(pipe(decode, map(output.write)));
  return feeding(output, {
    write: push,
    finish() {
      finish();
      output.finish();
    },
  });
}
