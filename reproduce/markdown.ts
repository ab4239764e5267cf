import type { Cell, Table } from "./experiment.js";

function line(cells: readonly Cell[]): string {
  return `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(2) : cell)).join(" | ")} |`;
}

export function toMarkdown(tables: readonly Table[]): string {
  return tables
    .map(({ caption, columns, rows }) =>
      [caption, "", line(columns), line(columns.map(() => "---")), ...rows.map(line)].join("\n"),
    )
    .join("\n\n");
}

/** `page` with `text` in place of all that stands between `<!-- name -->` and `<!-- /name -->`. */
export function replaceMarked(page: string, name: string, text: string): string {
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  if (start < 0 || end < 0) throw new Error(`The page has no place for these tables. Add ${opening} and ${closing}.`);
  return `${page.slice(0, start)}${opening}\n\n${text}\n\n${page.slice(end)}`;
}
