import { format, parse } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../../src/input-error.js";
import { BEAMS, METHODS } from "../../streams/options.js";
import type { EncoderSettings } from "../encode-file.js";

interface EncodeFlags extends EncoderSettings {
  readonly array?: string;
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
  ffmpeg -i take.flac -c:a pcm_f32le -f wav - | parambi encode - --array tetra4 -o scene.wav`;

export function addEncodeCommand(program: Command): void {
  program
    .command("encode")
    .description("encode an array recording to Ambisonics (AmbiX: ACN, SN3D)")
    .argument("<input>", "WAV file with one channel per microphone, or - for standard input")
    .option("--array <name|file>", 'required: a preset (see "parambi arrays") or a JSON file')
    .option("--order <n>", "Ambisonic order, 0 to 10", parseNumber, 3)
    .option("-o, --output <file>", "WAV file to write (default: INPUT.ambixORDER.wav)")
    .addOption(new Option("--method <name>", "how to encode; parametric by default").choices(METHODS))
    .addOption(new Option("--beams <kind>", "source beams of the mccormack method; lcmp by default").choices(BEAMS))
    .option("--no-decorrelation", "leave the ambience of the mccormack method correlated")
    .option("--lookahead <seconds>", "how far the analysis looks ahead; 0 as in live use", parseNumber)
    .option("--source-gain <dB>", "gain of the sources", parseNumber)
    .option("--ambient-gain <dB>", "gain of the ambience", parseNumber)
    .option("--stems", "also write OUTPUT.sources.wav and OUTPUT.ambience.wav, whose sum is the output")
    .option("--tracks <file>", "write each source's direction and level over time, as JSON")
    .option("--force", "replace existing files, but never an input")
    .addHelpText("after", EXAMPLES)
    .action(runEncode);
}

async function runEncode(input: string, flags: EncodeFlags): Promise<void> {
  const { array, output, stems, tracks, force, decorrelation, ...settings } = flags;
  if (array === undefined) {
    throw new InputError(
      'Say which array made the recording, with --array NAME or --array FILE.json.\n"parambi arrays" lists the names.',
    );
  }
  const [{ loadArray }, { encodeFile, summarise }] = await Promise.all([
    import("../load-array.js"),
    import("../encode-file.js"),
  ]);
  const result = await encodeFile({
    input,
    array: await loadArray(array),
    // Commander makes a --no- flag true by default, but methods without decorrelation must not be given one.
    settings: decorrelation ? settings : { ...settings, decorrelation },
    output: output ?? defaultOutput(input, settings.order),
    stems,
    tracks,
    force,
  });
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  console.log(summarise(result));
}

function defaultOutput(input: string, order: number): string {
  if (input === "-") throw new InputError("Standard input has no name to give the output.\nName it with -o OUT.wav.");
  const { dir, name } = parse(input);
  return format({ dir, name, ext: `.ambix${order}.wav` });
}

/** The encoder checks the ranges. */
function parseNumber(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a plain number, with no unit and a point for decimals.");
}
