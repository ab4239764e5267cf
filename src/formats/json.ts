import { type DocumentNode, parse, type ValueNode } from "@humanwhocodes/momoa";
import { InputError } from "../input-error.js";
import { decodeText } from "./text.js";

const QUOTED_CHARACTERS = 24;

/** Reads a JSON file that a person may have edited: comments and trailing commas pass, a repeated key does not. */
export function parseJson(bytes: Uint8Array, label: string): unknown {
  const text = decodeText(bytes, label);
  if (text.trim() === "") throw new InputError(`${label} is empty. It should hold JSON.`);
  try {
    return contentOf(syntaxOf(withPlainSigns(text), label).body, label);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${label} is nested too deeply to be read. Check its brackets.`);
  }
}

/** Numbers pasted from a paper bring a Unicode minus and no-break spaces. Strings stay as they are. */
function withPlainSigns(text: string): string {
  return text.replace(/"(?:[^"\\\n]+|\\.)*"?|[−–\u00a0]/g, (found) =>
    found.startsWith('"') ? found : found === "\u00a0" ? " " : "-",
  );
}

function syntaxOf(text: string, label: string): DocumentNode {
  try {
    return parse(text, { mode: "jsonc", allowTrailingCommas: true });
  } catch (error) {
    if (!(error instanceof Error && "line" in error && "column" in error && "offset" in error)) throw error;
    const rest = text.slice(Number(error.offset)).trim();
    // When the text runs out, the parser points at the last token that it did read.
    const advice =
      rest.length <= 1
        ? "at its end. Check that the file is complete, and that every bracket and quote is closed once."
        : `at \`${rest.slice(0, QUOTED_CHARACTERS).split("\n")[0]}\`. Check the commas, brackets and straight double quotes up to there.`;
    throw new InputError(`${label}, line ${error.line}, column ${error.column}: not valid JSON ${advice}`);
  }
}

function contentOf(node: ValueNode, label: string): unknown {
  if (node.type === "Array") return node.elements.map(({ value }) => contentOf(value, label));
  if (node.type !== "Object") return "value" in node ? node.value : null;
  const members = new Map<string, unknown>();
  for (const { name, value, loc } of node.members) {
    const key = name.type === "String" ? name.value : name.name;
    if (members.has(key)) {
      throw new InputError(`${label}, line ${loc.start.line}: ${JSON.stringify(key)} is given twice. Keep one.`);
    }
    members.set(key, contentOf(value, label));
  }
  return Object.fromEntries(members);
}
