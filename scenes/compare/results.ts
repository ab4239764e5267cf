import type { Report } from "./report.js";

/** The text of results.json. */
export function formatResults(report: Report): string {
  const { title, arrayName, order, sampleRate, start, seconds, notes, methods } = report;
  const rounded = (metrics: Readonly<Record<string, number>>): Record<string, number> =>
    Object.fromEntries(
      Object.entries(metrics)
        .filter(([, value]) => Number.isFinite(value))
        .map(([key, value]) => [key, Number(value.toPrecision(6))]),
    );
  const results = {
    format: "parambi-comparison",
    version: 1,
    input: title,
    array: arrayName,
    order,
    sampleRate,
    start,
    seconds,
    notes,
    methods: Object.fromEntries(methods.map(({ name, metrics }) => [name, rounded(metrics)])),
  };
  return `${JSON.stringify(results, undefined, 2)}\n`;
}
