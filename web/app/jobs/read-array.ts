import { isMeasured, type MicrophoneArray } from "../../../src/array/microphone-array.js";
import { type ArrayFileOptions, MAX_TYPED_BYTES, parseArrayFile } from "../../../src/formats/array/parse.js";
import { isSofa, MAX_SOFA_BYTES } from "../../../src/formats/sofa/file.js";
import { InputError } from "../../../src/input-error.js";
import { seekableOf } from "./seekable-file.js";

export interface ReadArray {
  readonly array: MicrophoneArray;
  /** What was changed in reading. What holds for a sample rate or an order comes with the design. */
  readonly warnings: string[];
}

/** Only a SOFA file is read past the limit for text, so a recording given by mistake takes no memory. */
export async function readArray({ file, units }: ArrayFileOptions & { file: File }): Promise<ReadArray> {
  const { read, byteCount } = seekableOf(file);
  const start = read(0, MAX_TYPED_BYTES + 1);
  if (isSofa(start) && byteCount > MAX_SOFA_BYTES) {
    throw new InputError(`${file.name} is over 1 GiB, the limit for a SOFA file.\nKeep fewer directions or taps.`);
  }
  const array = await parseArrayFile(isSofa(start) ? read(0, byteCount) : start, file.name, { units });
  const changes = (isMeasured(array) && array.warnings) || [];
  return { array, warnings: changes.map((ending) => `The responses in ${file.name} ${ending}`) };
}
