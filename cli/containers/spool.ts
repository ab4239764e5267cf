// Audio waits in a file that has no name, so the system frees it however the process ends.
import { randomUUID } from "node:crypto";
import { accessSync, closeSync, constants, openSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatWavHeader, sampleBytesOf, type WavLayout } from "../../src/formats/wav/output-header.js";
import { InputError } from "../../src/input-error.js";
import { explainFailure } from "../file-errors.js";

export interface Spool {
  readonly descriptor: number;
  write(bytes: Uint8Array, position: number): void;
  close(): void;
}

/** Linux often keeps /tmp in memory, and this folder on a disk. */
const LARGE_FILES = "/var/tmp";

/** `content` says what it will hold, for messages. */
export function createSpool(content: string): Spool {
  const path = join(spoolFolder(), `parambi-${randomUUID()}`);
  const descriptor = explaining(content, () => openSync(path, "wx+", 0o600));
  unlinkSync(path);
  let isOpen = true;
  return {
    descriptor,
    write(bytes, position) {
      for (let done = 0; isOpen && done < bytes.length; ) {
        done += explaining(content, () => writeSync(descriptor, bytes, done, bytes.length - done, position + done));
      }
    },
    close() {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
}

function explaining<Result>(content: string, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    const explained = explainFailure("write", `${content} in ${spoolFolder()}`, error);
    if (!(explained instanceof InputError)) throw explained;
    throw new InputError(`${explained.message.split("\n")[0]}\nSet TMPDIR to a folder with room for it.`);
  }
}

/** Makes a WAV file of interleaved samples of the layout's type. */
export async function fillAsWav(
  { write }: Spool,
  layout: WavLayout,
  samples: AsyncIterable<Uint8Array>,
): Promise<void> {
  const dataStart = formatWavHeader(layout, 0).length;
  let dataBytes = 0;
  for await (const bytes of samples) {
    write(bytes, dataStart + dataBytes);
    dataBytes += bytes.length;
  }
  write(formatWavHeader(layout, Math.floor(dataBytes / (layout.channelCount * sampleBytesOf(layout)))), 0);
}

function spoolFolder(): string {
  if (tmpdir() !== "/tmp" || process.env.TMPDIR) return tmpdir();
  try {
    accessSync(LARGE_FILES, constants.W_OK);
    return LARGE_FILES;
  } catch {
    return tmpdir();
  }
}
