// The names that people put before a microphone's numbers.
import { isQuantity } from "./numbers.js";
import type { Row } from "./rows.js";

/** Words, or the rows' numbers in any order, from 0 or 1. */
export function looksLikeLabels(cells: readonly string[]): boolean {
  if (!cells.some(isQuantity)) return true;
  const numbers = cells.map((cell) => (/^\d+$/.test(cell) ? Number(cell) : Number.NaN)).sort((a, b) => a - b);
  return numbers[0] <= 1 && numbers.every((number, at) => number === numbers[0] + at);
}

/** Gives each name one cell, where the delimiter cut it (`Mic 1 0.1 0 0`) or ran past it (`Mic 1: 0.1, 0, 0`). */
export function withWholeNames(body: readonly Row[]): readonly Row[] {
  if (body.some(({ cells }) => isQuantity(cells[0]))) return body;
  const numbers = body.map(({ cells }) => /^#?(\d+)[:.)]?$/.exec(cells[1] ?? "")?.[1] ?? "");
  const isOneWord = new Set(body.map(({ cells }) => cells[0].toLowerCase())).size === 1;
  if (isOneWord && numbers.every(Boolean) && looksLikeLabels(numbers)) {
    return body.map((row, at) => ({ ...row, cells: [`${row.cells[0]} ${numbers[at]}`, ...row.cells.slice(2)] }));
  }
  const parts = body.map(
    ({ cells }) => /^(.+?)(?:\s*[:=]\s*|(?<=\d)\s+)([^:=]+)$/.exec(cells[0])?.slice(1) ?? ["", ""],
  );
  const hasAllThree = body[0].cells.filter(isQuantity).length >= 3;
  if (hasAllThree || !parts.every(([, number]) => isQuantity(number))) return body;
  return body.map((row, at) => ({ ...row, cells: [...parts[at], ...row.cells.slice(1)] }));
}

/** Whether a name such as "front 0.1" may have swallowed a coordinate. */
export function endsInCoordinate(name: string): boolean {
  return /\s(-\d+|[+-]?\d*[.,]\d+)$/.test(name);
}
