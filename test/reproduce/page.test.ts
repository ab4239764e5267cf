import { expect, test } from "vitest";
import { replaceMarked, toMarkdown } from "../../reproduce/markdown.js";

test("new tables replace the old ones, and leave the prose and the other sections alone", () => {
  const page = "Before\n<!-- a -->\nold\n<!-- /a -->\nBetween\n<!-- b -->\nkept\n<!-- /b -->\n";
  const tables = toMarkdown([{ caption: "Errors.", columns: ["method", "dB"], rows: [["asm", -3.456]] }]);
  const written = replaceMarked(page, "a", tables);
  expect(written).toBe(page.replace("old", "\nErrors.\n\n| method | dB |\n| --- | --- |\n| asm | -3.46 |\n"));
  expect(replaceMarked(written, "a", tables)).toBe(written);
});

test("a page without both markers is refused, and told which to add", () => {
  expect(() => replaceMarked("<!-- a -->\nprose", "a", "tables")).toThrow("<!-- /a -->");
});
