import type { SeekableFile } from "../../../src/formats/wav/trailer.js";
import { InputError } from "../../../src/input-error.js";

/** Only workers have it, so TypeScript's library for pages leaves it out. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Reads parts of a file that the user gave, in a worker. */
export function seekableOf(file: File): SeekableFile {
  const reader = new FileReaderSync();
  return {
    byteCount: file.size,
    read(position, length) {
      try {
        return new Uint8Array(reader.readAsArrayBuffer(file.slice(position, position + length)));
      } catch (cause) {
        const message = `Cannot read ${file.name}: it is a folder, or has been moved or changed.\nChoose the file again.`;
        throw new InputError(message, { cause });
      }
    },
  };
}
