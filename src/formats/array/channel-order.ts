import { InputError } from "../../input-error.js";
import type { Column } from "./columns.js";
import type { Row } from "./rows.js";

/** Sorts by the channel column. Without one, numbers in another column must not contradict the order of the rows. */
export function inChannelOrder(body: readonly Row[], columns: readonly Column[], label: string): readonly Row[] {
  const channel = columns.findIndex(({ role }) => role === "channel");
  if (channel >= 0) return sortedBy(channel, body, label);
  for (const [at, { role, heading }] of columns.entries()) {
    if (role !== "name") continue;
    const names = body.map(({ cells }) => cells[at] ?? "");
    const isNumbering = new Set(names.map((name) => name.replace(/\d+$/, "0").toLowerCase())).size === 1;
    const late = names.findIndex((name, row) => row > 0 && numberEnding(name) < numberEnding(names[row - 1]));
    if (isNumbering && late >= 0) {
      throw new InputError(
        `${label}, ${body[late].place}: "${names[late]}" comes after "${names[late - 1]}" in column ${heading ? `"${heading}"` : at + 1}.\n` +
          'If these numbers are the channels, head the column "channel". If the rows are in channel order, head it "note".',
      );
    }
  }
  return body;
}

function sortedBy(column: number, body: readonly Row[], label: string): Row[] {
  const channelOf = ({ cells }: Row): number => numberEnding(cells[column] ?? "");
  const unnumbered = body.find((row) => Number.isNaN(channelOf(row)));
  if (unnumbered) {
    throw new InputError(
      `${label}, ${unnumbered.place}: the channel "${unnumbered.cells[column] ?? ""}" is no whole number. Number the channels, or head the column "name".`,
    );
  }
  const sorted = [...body].sort((a, b) => channelOf(a) - channelOf(b));
  const at = sorted.findIndex((row, index) => channelOf(row) !== channelOf(sorted[0]) + index);
  if (at < 0) return sorted;
  const before = channelOf(sorted[at - 1]);
  const fault = channelOf(sorted[at]) === before ? `${before} is given twice` : `${before + 1} is missing`;
  throw new InputError(
    `${label}, ${sorted[at].place}: channel ${fault}.\nNumber the microphones without gaps or repeats. To skip channels of a recording, use --channels.`,
  );
}

/** The 3 of "3", "3.0", "ch3" or "Mic 3"; otherwise NaN. */
function numberEnding(name: string): number {
  return Number(/^(?:\D*[^\d.,-]-?)?(\d+)(?:[.,]0+)?$/.exec(name)?.[1]);
}
