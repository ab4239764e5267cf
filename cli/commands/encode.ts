import { format, parse } from "node:path";
import type { Command } from "commander";
import type { Head } from "../../src/binaural/head.js";
import { InputError } from "../../src/input-error.js";
import {
  type ArrayFlags,
  addArrayFlags,
  addEncoderFlags,
  arrayFrom,
  type SettingFlags,
  settingsFrom,
} from "../flags.js";
import { addHeadFlags, headFrom } from "../head-flags.js";

interface EncodeFlags extends ArrayFlags, SettingFlags, Head {
  readonly binaural?: boolean;
  readonly order: number;
  readonly output?: string;
  readonly stems?: boolean;
  readonly tracks?: string;
  readonly force?: boolean;
}

const EXAMPLES = `
Examples:
  parambi encode take.wav --array tetra4
  parambi encode take.wav --array glasses.json --order 5 -o scene.wav
  parambi encode take.wav --array em32 --ambient-gain -6 --stems --tracks sources.json
  parambi encode take.wav --array headset7 --method mccormack --beams lcmp
  parambi encode take.wav --array em32 --order 2 --fallback td --fallback-band 500-5000
  parambi encode take.wav --array headset7 --order 5 --binaural
  ffmpeg -i take.flac -c:a pcm_f32le -f wav - | parambi encode - --array tetra4 -o scene.wav`;

export function addEncodeCommand(program: Command): void {
  const command = program
    .command("encode")
    .description("encode an array recording to Ambisonics (AmbiX: ACN, SN3D)")
    .argument("<input>", "WAV file with one channel per microphone, or - for standard input");
  addArrayFlags(command)
    .option("-o, --output <file>", "WAV file to write (default: INPUT.ambixORDER.wav)")
    .option("--stems", "also write OUTPUT.sources.wav and OUTPUT.ambience.wav, whose sum is the output")
    .option("--tracks <file>", "write each source's direction and level over time, as JSON")
    .option("--force", "replace existing files, but never an input")
    .option("--binaural", "decode for headphones in the same step");
  addHeadFlags(command);
  addEncoderFlags(command).addHelpText("after", EXAMPLES).action(runEncode);
}

async function runEncode(input: string, flags: EncodeFlags): Promise<void> {
  const { output, stems, tracks, force } = flags;
  const { encodeFile, summarise } = await import("../encode-file.js");
  const result = await encodeFile({
    input,
    array: await arrayFrom(flags),
    settings: await settingsFrom(flags),
    output: output ?? defaultOutput(input, flags),
    binaural: binauralFrom(flags),
    stems,
    tracks,
    force,
  });
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  console.log(summarise(result));
}

function binauralFrom(flags: EncodeFlags): { head?: Head } | undefined {
  const head = headFrom(flags);
  if (flags.method === "bsm" && (head || flags.binaural)) {
    throw new InputError(
      "The method bsm is binaural already, for a head that faces front.\nLeave out --binaural and its angles, or use asm-bsm.",
    );
  }
  if (head && !flags.binaural)
    throw new InputError("--yaw, --pitch and --roll turn a listener's head.\nAdd --binaural.");
  return flags.binaural ? { head } : undefined;
}

function defaultOutput(input: string, { order, binaural, method }: EncodeFlags): string {
  if (input === "-") throw new InputError("Standard input has no name to give the output.\nName it with -o OUT.wav.");
  const { dir, name } = parse(input);
  return format({ dir, name, ext: binaural || method === "bsm" ? ".binaural.wav" : `.ambix${order}.wav` });
}
