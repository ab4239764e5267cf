import { readFileSync, statSync } from "node:fs";
import type { MicrophoneArray } from "../src/array/microphone-array.js";
import { type PresetName, presets } from "../src/array/presets.js";
import { InputError } from "../src/input-error.js";
import { explainingFailure } from "./file-errors.js";
import type { ArrayFlags } from "./flags.js";

export interface LoadedArray {
  readonly geometry: MicrophoneArray;
  /** What to call it in messages. */
  readonly label: string;
  /** The file that it came from, if any. */
  readonly path?: string;
}

/** Far more than 64 microphones need; stops a recording given by mistake from being read whole. */
const MAX_ARRAY_FILE_BYTES = 1 << 20;

/** A preset wins over a file of the same name, which `./NAME` still reaches. */
export async function loadArray(nameOrPath: string, _options: Pick<ArrayFlags, "units"> = {}): Promise<LoadedArray> {
  const stats = findPreset(nameOrPath)
    ? undefined
    : explainingFailure("read", nameOrPath, () => statSync(nameOrPath, { throwIfNoEntry: /[./\\]/.test(nameOrPath) }));
  if (!stats) {
    const label = presetNamed(nameOrPath);
    return { geometry: presets[label], label };
  }
  if (/\.sofa$/i.test(nameOrPath)) {
    const { readSofa } = await import("./sofa-file.js");
    return { geometry: await readSofa(nameOrPath), label: nameOrPath, path: nameOrPath };
  }
  if (stats.size > MAX_ARRAY_FILE_BYTES) {
    throw new InputError(`${nameOrPath} is over 1 MiB, too large for an array file.\n--array takes a preset or JSON.`);
  }
  const bytes = explainingFailure("read", nameOrPath, () => readFileSync(nameOrPath));
  const { parseArrayJson } = await import("../src/formats/array-json.js");
  return { geometry: parseArrayJson(bytes, nameOrPath), label: nameOrPath, path: nameOrPath };
}

export function presetNamed(name: string): PresetName {
  const preset = findPreset(name);
  if (preset) return preset;
  throw new InputError(`There is no array named "${name}".\nThe presets are ${Object.keys(presets).join(", ")}.`);
}

function findPreset(name: string): PresetName | undefined {
  return (Object.keys(presets) as PresetName[]).find((preset) => preset.toLowerCase() === name.toLowerCase());
}
