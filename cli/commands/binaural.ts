import { format, parse } from "node:path";
import type { Command } from "commander";
import type { Head } from "../../src/binaural/head.js";
import { InputError } from "../../src/input-error.js";
import { addHeadFlags, headFrom } from "../head-flags.js";

interface BinauralFlags extends Head {
  readonly output?: string;
  readonly force?: boolean;
}

const EXAMPLES = `
Examples:
  parambi binaural scene.wav -o headphones.wav
  parambi binaural scene.wav --yaw 90 -o facing-left.wav`;

export function addBinauralCommand(program: Command): void {
  const command = program
    .command("binaural")
    .description("decode Ambisonics for headphones")
    .argument("<input>", "AmbiX WAV file (ACN, SN3D) of order 0 to 10, or - for standard input")
    .option("-o, --output <file>", "WAV file to write (default: INPUT.binaural.wav)");
  addHeadFlags(command)
    .option("--force", "replace an existing file, but never the input")
    .addHelpText("after", EXAMPLES)
    .action(runBinaural);
}

async function runBinaural(input: string, flags: BinauralFlags): Promise<void> {
  const { decodeFile } = await import("../binaural-file.js");
  const output = flags.output ?? defaultOutput(input);
  const { summary, warnings } = await decodeFile({ input, output, head: headFrom(flags), force: flags.force });
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.log(summary);
}

function defaultOutput(input: string): string {
  if (input === "-") throw new InputError("Standard input has no name to give the output.\nName it with -o OUT.wav.");
  const { dir, name } = parse(input);
  return format({ dir, name, ext: ".binaural.wav" });
}
