import { map, pipe, tap } from "rxjs";
import { FORMAT_NAMES } from "../../../src/math/ambisonic-formats.js";
import type { TrackFlags } from "../../flags/channel-flag.js";
import type { InputFormatFlags } from "../../flags/input-format-flag.js";
import type { SampleFlags } from "../../flags/output-flags.js";
import { openAudio } from "../../input/audio-file.js";
import { createAudioWriter, createRearranger } from "../../output/audio-output.js";
import { createDecodingWriter, designDecoder, type Playback, playbackKindOf } from "../../output/decoder.js";
import { inputsAt, withOutputs } from "../../output/output-files.js";
import { checkOutputName, defaultOutput } from "../../output/output-names.js";
import { clippingWarnings, type WrittenAudio } from "../../output/written-audio.js";
import { pump } from "../../pump.js";
import { ambisonicInputOf } from "./ambisonic-input.js";

export interface DecodeJob extends SampleFlags, InputFormatFlags, TrackFlags {
  readonly input: string;
  /** Beside the input by default. */
  readonly output?: string;
  readonly playback: Playback;
  /** Where an HRTF set came from, so that it is never replaced. */
  readonly hrtfPath?: string;
  readonly force?: boolean;
}

/** Decodes from file to file in flat memory. */
export async function decodeFile(job: DecodeJob): Promise<WrittenAudio> {
  const started = process.uptime();
  const { playback, bits, gain, force } = job;
  const { layout } = playback;
  const kind = playbackKindOf(playback);
  const output = job.output ?? defaultOutput(job.input, kind, layout?.name ?? kind);
  checkOutputName(output, kind, job);
  const input = await openAudio(job.input, job);
  try {
    const { sampleRate, timeReference, slate } = input.header;
    const inOneStep = layout ? `--layout ${layout.path ?? layout.name}` : "--binaural";
    const encodeFirst = `use "parambi encode ${inOneStep}" with its --array`;
    const scene = ambisonicInputOf(input, job, { flag: "--input-format", encodeFirst });
    const order = Math.sqrt(scene.channels.length) - 1;
    const decoder = designDecoder(playback, { order, sampleRate });
    const inputs = [input.stats, ...inputsAt(job.hrtfPath, layout?.path)];
    return await withOutputs({ inputs, force }, async (create) => {
      const file = createAudioWriter(
        output,
        { ...decoder.audio, holds: kind, sampleRate, timeReference, slate, bits, gain, inputs },
        create,
      );
      const writer = createDecodingWriter(decoder, file);
      const warnings = await pump(
        input,
        pipe(tap(scene.listen), map(createRearranger(scene.channels)), map(writer.write)),
        { ready: create.ready },
      );
      writer.finish();
      return {
        paths: [output],
        content: `${decoder.name} from order ${order} ${FORMAT_NAMES[scene.format]}`,
        channelNote: input.note,
        seconds: file.frameCount / sampleRate,
        peak: file.peak,
        isClipped: file.clippedCount > 0,
        elapsed: process.uptime() - started,
        warnings: [...scene.finish(), ...decoder.warnings, ...warnings, ...clippingWarnings([output], [file], job)],
      };
    });
  } finally {
    await input.close();
  }
}
