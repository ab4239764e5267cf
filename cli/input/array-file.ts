import { closeSync, openSync, readSync } from "node:fs";
import type { MicrophoneArray } from "../../src/array/microphone-array.js";
import { type ArrayFileOptions, readArrayFile, type UnreadFile } from "../../src/formats/array/parse.js";
import { isSofa } from "../../src/formats/sofa/file.js";
import { HDF5_FLAGS, IS_NODE_20 } from "../engine-flags.js";
import { explainingFailure } from "../file-errors.js";

/** `byteCount` is the file's size, as the system gives it. */
export async function loadArrayFile(
  path: string,
  byteCount: number,
  options: ArrayFileOptions,
): Promise<MicrophoneArray> {
  const file: UnreadFile = {
    byteCount,
    readStart: (most) => explainingFailure("read", path, () => readStart(path, most)),
    readAt: (out, position) => explainingFailure("read", path, () => readAt(path, out, position)),
  };
  // A pipe has no size, and cannot be read twice.
  if (byteCount > 0 && isSofa(file.readStart(8))) await loadHdf5();
  return readArrayFile(file, path, options);
}

async function loadHdf5(): Promise<void> {
  if (!IS_NODE_20) return;
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString(HDF5_FLAGS.loading);
  await (await import("h5wasm")).ready;
  setFlagsFromString(HDF5_FLAGS.usual);
}

function readAt(path: string, out: Uint8Array, position: number): number {
  const descriptor = openSync(path, "r");
  try {
    return readSync(descriptor, out, 0, out.length, position);
  } finally {
    closeSync(descriptor);
  }
}

/** Works on a pipe too, whose size is unknown. */
export function readStart(path: string, most: number): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const bytes = new Uint8Array(most);
    let length = 0;
    while (length < most) {
      const count = readSync(descriptor, bytes, length, most - length, null);
      if (count === 0) break;
      length += count;
    }
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
