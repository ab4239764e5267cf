import type { Command } from "commander";
import { isMeasured } from "../../../src/array/microphone-array.js";
import type { Head } from "../../../src/binaural/head.js";
import { InputError } from "../../../src/input-error.js";
import { takesSetting } from "../../../streams/design/option-rules.js";
import { addChannelFlag, type ChannelFlags, joinOption } from "../../flags/channel-flag.js";
import { groupEncodingHelp } from "../../flags/encoding-help.js";
import {
  type ArrayFlags,
  addArrayFlags,
  addEncoderFlags,
  arrayFrom,
  type SettingFlags,
  settingsFrom,
} from "../../flags/flags.js";
import { addHeadFlags, headFrom } from "../../flags/head-flags.js";
import { addInputFormatFlag, type InputFormatFlags } from "../../flags/input-format-flag.js";
import { parseJobs } from "../../flags/jobs-flag.js";
import { addLayoutFlags, type LayoutFlags, layoutFrom } from "../../flags/layout-flags.js";
import { addOutputFlags, type OutputFlags } from "../../flags/output-flags.js";
import type { Encoding } from "./encode-file.js";

export interface EncodingFlags
  extends InputFormatFlags,
    ChannelFlags,
    OutputFlags,
    ArrayFlags,
    SettingFlags,
    LayoutFlags,
    Head {
  readonly binaural?: boolean;
  readonly stems?: boolean;
}

interface EncodeFlags extends EncodingFlags {
  readonly output?: string;
  readonly tracks?: string;
  readonly force?: boolean;
  readonly jobs?: number;
}

const EXAMPLES = `
Examples:
  parambi encode take.wav --array tetra4
  parambi encode take.wav --array glasses.json --order 5 -o scene.wav
  parambi encode take.wav --array tetra4 --mount upside-down --layout 5.1
  parambi encode concert.wav --array em32 --order 5 --jobs 4
  parambi encode take.wav --array headset7 --binaural`;

export function addEncodeCommand(program: Command): void {
  const command = program
    .command("encode")
    .description("encode an array recording to Ambisonics (by default AmbiX: ACN, SN3D)")
    .argument("<inputs...>", "audio or video with a channel per microphone, several to join, or - for standard input");
  addArrayFlags(command);
  addChannelFlag(command)
    .addOption(joinOption())
    .option(
      "-o, --output <file>",
      ".wav, .flac, .wv, .caf or .opus file, or - for standard output (default: INPUT.ambixORDER.wav)",
    );
  addOutputFlags(addInputFormatFlag(command))
    .option("--stems", "also write OUTPUT.sources.wav and OUTPUT.ambience.wav, whose sum is the output")
    .option("--tracks <file>", "write each source's direction and level over time, as JSON")
    .option("--jobs <n>", "how many cores share a long recording; 1 by default", parseJobs)
    .option("--force", "replace existing files, but never an input")
    .option("--binaural", "decode for headphones in the same step");
  addEncoderFlags(addHeadFlags(addLayoutFlags(command)));
  groupEncodingHelp(command).addHelpText("after", EXAMPLES).action(runEncode);
}

async function runEncode(inputs: string[], flags: EncodeFlags): Promise<void> {
  const { output, tracks, force, jobs } = flags;
  const { encodeFile } = await import("./encode-file.js");
  const { printWritten } = await import("../../output/written-audio.js");
  printWritten(await encodeFile({ ...(await thinnedEncodingFrom(flags)), inputs, output, tracks, force, jobs }));
}

export async function encodingFrom(flags: EncodingFlags): Promise<Encoding> {
  const { channels, join, format, bits, gain, stems } = flags;
  checkPlayback(flags);
  const layout = await layoutFrom(flags);
  const { hrtf, ...settings } = await settingsFrom(flags);
  return {
    channels,
    inputFormat: flags.inputFormat,
    join,
    array: flags.array === undefined ? undefined : await arrayFrom(flags),
    settings: hrtf && designsForEars(flags) ? { ...settings, hrtf } : settings,
    format,
    bits,
    gain,
    playback: layout || flags.binaural ? { head: headFrom(flags), layout, hrtf } : undefined,
    hrtfPath: flags.hrtf,
    stems,
  };
}

/** Not for a batch, whose receipts hold a digest of the whole set. */
async function thinnedEncodingFrom(flags: EncodingFlags): Promise<Encoding> {
  const encoding = await encodingFrom(flags);
  const { array } = encoding;
  if (!array || !isMeasured(array.geometry)) return encoding;
  const { thinned } = await import("../../../src/array/measured/thinning.js");
  return { ...encoding, array: { ...array, geometry: thinned(array.geometry) } };
}

function checkPlayback(flags: EncodingFlags): void {
  const head = headFrom(flags);
  const hasLayout = flags.layout !== undefined;
  if (hasLayout && (flags.binaural || flags.method === "bsm")) {
    const other = flags.binaural ? "--binaural" : "the method bsm";
    throw new InputError(`--layout is for loudspeakers, and ${other} is for headphones.\nLeave one of them out.`);
  }
  if (flags.method === "bsm" && (head || flags.binaural)) {
    throw new InputError(
      "The method bsm is binaural already, for a head that faces front.\nLeave out --binaural and its angles, or use asm-bsm.",
    );
  }
  if (head && !flags.binaural && !hasLayout) {
    throw new InputError(
      "--yaw, --pitch and --roll turn a listener's head.\nAdd --binaural or --layout, or say how the device stood with --mount.",
    );
  }
  if (flags.hrtf !== undefined && !flags.binaural && !designsForEars(flags)) {
    throw new InputError("--hrtf names a listener's ears.\nAdd --binaural, or use the method asm-bsm or bsm.");
  }
}

function designsForEars({ method, fallback }: EncodingFlags): boolean {
  return takesSetting({ method, fallback }, "hrtf");
}
