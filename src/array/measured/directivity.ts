import type { Vector } from "../../math/direction.js";
import { createSpectrumSampler } from "../../signal/transforms/spectrum-sampler.js";
import { SILENT_DB } from "./colour.js";
import { nearestOf } from "./grid.js";
import { impulseResponseOf, type MeasuredArray } from "./measured.js";
import { surveyOf } from "./survey.js";

/**
 * [microphone]: its highest power at `hertz` over its lowest, in the measurements nearest to `directions`. 1 where
 * the set is silent, which tells no direction.
 */
export function levelRatiosOf(array: MeasuredArray, directions: readonly Vector[], hertz: number): number[] {
  const { gain, diffusePower } = surveyOf(array);
  const transform = createSpectrumSampler(array.taps, 2, hertz / array.sampleRate);
  const nearest = directions.map((direction) => nearestOf(direction, array.directions));
  const powers = Array.from({ length: array.microphoneCount }, (_, microphone) =>
    nearest.map((direction) => {
      const [, , re, im] = transform(impulseResponseOf(array, direction, microphone));
      return (re ** 2 + im ** 2) / gain ** 2;
    }),
  );
  const mean = powers.flat().reduce((sum, power) => sum + power) / (powers.length * nearest.length);
  const isSilent = mean < diffusePower * 10 ** (SILENT_DB / 10);
  return powers.map((each) => (isSilent ? 1 : Math.max(...each) / Math.min(...each)));
}
