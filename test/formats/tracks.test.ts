import { expect, test } from "vitest";
import { createTracksWriter } from "../../src/formats/tracks.js";

function written(records) {
  let text = "";
  const writer = createTracksWriter((piece) => {
    text += piece;
  });
  for (const record of records) writer.write(record);
  writer.finish();
  return JSON.parse(text);
}

test("a tracks file names its format, even without records", () => {
  expect(written([])).toEqual({ format: "parambi-tracks", version: 1, records: [] });
});

test("records keep their order, to a microsecond and a hundredth of a degree, and silence stays a number", () => {
  const { records } = written([
    { time: 0, sources: [] },
    { time: 1 / 3, sources: [{ id: 2, azimuth: -89.996, elevation: 1.234, level: -Infinity }] },
  ]);
  expect(records).toEqual([
    { time: 0, sources: [] },
    { time: 0.333333, sources: [{ id: 2, azimuth: -90, elevation: 1.23, level: -200 }] },
  ]);
});
