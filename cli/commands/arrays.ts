import type { Command } from "commander";

const EXAMPLES = `
Examples:
  parambi arrays                         list the presets
  parambi arrays headset7 > mine.json    start your own array file from one`;

export function addArraysCommand(program: Command): void {
  program
    .command("arrays")
    .description("list the built-in arrays, or print one as JSON")
    .argument("[name]", "the preset to print")
    .addHelpText("after", EXAMPLES)
    .action((name?: string) => (name === undefined ? listPresets() : printPreset(name)));
}

async function listPresets(): Promise<void> {
  const { presetNotes, presets } = await import("../../src/array/presets.js");
  for (const name of Object.keys(presets) as (keyof typeof presets)[]) {
    const { microphones, name: title } = presets[name];
    const { source, caveat } = presetNotes[name];
    console.log(`${name}: ${microphones.length} microphones${title && title !== name ? `, ${title}` : ""}`);
    console.log(`  Source: ${source}\n  Caveat: ${caveat}\n`);
  }
  console.log('"parambi arrays NAME" prints one as JSON, to start your own from.');
}

async function printPreset(name: string): Promise<void> {
  const { presetNotes, presets } = await import("../../src/array/presets.js");
  const { formatArrayJson } = await import("../../src/formats/array-json.js");
  const { presetNamed } = await import("../load-array.js");
  const preset = presetNamed(name);
  console.log(formatArrayJson(presets[preset], presetNotes[preset]).trimEnd());
}
