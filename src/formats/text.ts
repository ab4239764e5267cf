import { InputError } from "../input-error.js";

/** A text file's content with "\n" line ends. It may be UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, label: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  if (text.includes("\0")) throw new InputError(`${label} is not a text file in UTF-8 or UTF-16. Check the file name.`);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
    throw new InputError(
      `${label}, line ${line}: a character is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`,
    );
  }
  return withoutFence(text);
}

/**
 * Also takes Windows-1252, in which Western spreadsheets save a degree sign. For formats whose meaning lies in ASCII,
 * so that another code page can only garble a remark.
 */
export function decodeWesternText(bytes: Uint8Array, label: string): string {
  const isLegacy = encodingOf(bytes) === "utf-8" && new TextDecoder().decode(bytes).includes("\ufffd");
  return decodeText(isLegacy ? new TextEncoder().encode(new TextDecoder("windows-1252").decode(bytes)) : bytes, label);
}

/** Unchecked text, good enough to tell a format by. */
export function peekText(bytes: Uint8Array): string {
  return withoutFence(new TextDecoder(encodingOf(bytes)).decode(bytes));
}

/** Text copied from a README may bring its Markdown fence. The lines keep their numbers. */
function withoutFence(text: string): string {
  return text.startsWith("```") ? text.replace(/^```\w*$/gm, "") : text;
}

/** Without a mark, UTF-16 shows in the zero byte of its first character, which our formats keep within ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
