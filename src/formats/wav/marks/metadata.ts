// The chunks that describe a recording: bext (EBU Tech 3285), iXML, and the INFO list of RIFF.

/** The body of each such chunk that a file has. */
export type MetadataChunks = { [Name in "bext" | "iXML" | "INFO"]?: Uint8Array };

/** A chunk is read this far. Real ones take a few kilobytes; this bounds the memory that a damaged one can claim. */
export const MOST_METADATA_BYTES = 1 << 18;

/** Where a bext chunk keeps its fields, from the first byte to before the last. The coding history follows them. */
export const BEXT = {
  description: [0, 256],
  originator: [256, 288],
  date: [320, 330],
  time: [330, 338],
  timeReference: [338, 346],
  history: [602, undefined],
} as const;

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function holdsMetadata(name: string): boolean {
  return name === "bext" || name === "iXML" || name === "LIST";
}

/** Nothing for a chunk of another kind. */
export function metadataIn(name: string, body: Uint8Array): MetadataChunks {
  if (name === "bext" || name === "iXML") return { [name]: body };
  return name === "LIST" && textIn(body.subarray(0, 4)) === "INFO" ? { INFO: body.subarray(4) } : {};
}

export function bextText({ bext }: MetadataChunks, field: Exclude<keyof typeof BEXT, "timeReference">): string {
  const [start, end] = BEXT[field];
  return textIn(bext?.subarray(start, end));
}

/** Samples since midnight. */
export function timeReferenceOf({ bext }: MetadataChunks, littleEndian: boolean): number | undefined {
  const [start, end] = BEXT.timeReference;
  if (!bext || bext.length < end) return undefined;
  const view = new DataView(bext.buffer, bext.byteOffset);
  const samples = view.getUint32(start, littleEndian) + 2 ** 32 * view.getUint32(start + 4, littleEndian);
  return Number.isSafeInteger(samples) ? samples : undefined;
}

/** The entry of the INFO list with a name such as ICMT. */
export function infoText({ INFO }: MetadataChunks, name: string, littleEndian: boolean): string {
  for (let at = 0; INFO && at + 8 <= INFO.length; ) {
    const size = new DataView(INFO.buffer, INFO.byteOffset).getUint32(at + 4, littleEndian);
    if (textIn(INFO.subarray(at, at + 4)) === name) return textIn(INFO.subarray(at + 8, at + 8 + size));
    at += 8 + size + (size % 2);
  }
  return "";
}

/**
 * The text of the first element of this name that has any. It is found without an XML parser, which would refuse a whole
 * chunk for one that is cut off, or for a bare & in a note.
 */
export function elementText(xml: string, name: string): string {
  // Each expression takes time to compile, and most files have no iXML.
  if (!xml) return "";
  const element = new RegExp(`<${name}>(?:<!\\[CDATA\\[(.{0,4096}?)\\]\\]>|([^<]+))</${name}>`, "is");
  const [, literal, escaped = ""] = element.exec(xml) ?? [];
  const unescaped = escaped.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/g, (_, code, entity) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[entity],
  );
  return (literal ?? unescaped).trim();
}

/** Up to the first zero byte, since writers leave anything after it. UTF-8 where it is valid, and else Latin-1. */
export function textIn(bytes: Uint8Array = new Uint8Array()): string {
  const text = bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(text);
  } catch {
    return Array.from(text, (byte) => String.fromCharCode(byte)).join("");
  }
}
