import { expect, test } from "vitest";
import { presets } from "../../../streams/index.js";
import { PLACES, readAll, record, SAMPLE_RATE } from "../frames.js";

test.each(["circle8", "headset7"])("the hiss in a pause after a loud sound is no misfit of %s", (name) => {
  const options = { array: presets[name] };
  const sound = Float32Array.from({ length: 1.8 * SAMPLE_RATE }, (_, n) =>
    n < 0.8 * SAMPLE_RATE ? 0.1 * Math.sin(n * n) : 0,
  );
  const { microphones } = record({ seconds: 1.8, sensorNoiseDb: -90, sources: [{ ...PLACES[0], sound }] }, options);
  const departures = readAll("fitPowers", microphones, ({ whitened }) => whitened.misfit.departure, options);
  expect(Math.max(...departures)).toBeLessThan(0.1);
});
