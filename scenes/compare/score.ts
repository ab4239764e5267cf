import type { TrackRecord } from "../../src/parametric/tracker.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { cueErrors } from "../metrics/cues.js";
import { powerMapDivergence, powerMapError } from "../metrics/power-map.js";
import { siSdr, siSnr } from "../metrics/waveform.js";
import type { Scene } from "../scene.js";
import type { MethodReport } from "./report.js";

/** The known answer of a simulation. */
export interface Truth {
  readonly scene: Scene;
  readonly ideal: AudioBlock;
}

/** Every metric that applies, under its name in results.json. */
export function score(
  { ideal }: Truth,
  encoded: AudioBlock,
  sampleRate: number,
  _tracks?: readonly TrackRecord[],
): Pick<MethodReport, "metrics" | "bands"> {
  const { bands, ...cues } = cueErrors(ideal, encoded, sampleRate);
  const metrics = {
    ...cues,
    powerMapError: powerMapError(ideal, encoded),
    powerMapDivergence: powerMapDivergence(ideal, encoded),
    siSdr: siSdr(ideal, encoded),
    siSnr: siSnr(ideal, encoded),
  };
  return { metrics, bands };
}
