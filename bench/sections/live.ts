import { rmSync } from "node:fs";
import { join } from "node:path";
import { demoScene } from "../../scenes/scene/demo-scene.js";
import { type EncoderOptions, presets } from "../../streams/index.js";
import { reportOf, runUnpinned } from "../measure.js";
import type { LiveReport, LiveRequest } from "../programs/time-calls.js";
import type { SwitchReport, SwitchRequest } from "../programs/time-switch.js";
import { writeRecording } from "../recording.js";
import { type Figures, rounded, SAMPLE_RATE, type Section } from "../section.js";

const BLOCK_LENGTH = 128;
const BLOCK_MS = (1000 * BLOCK_LENGTH) / SAMPLE_RATE;
const SECONDS = 60;
/** Until then, the engine is still compiling the hot code. */
const WARM_UP_SECONDS = 5;
const QUANTILES = { median: 0.5, "99 %": 0.99, "99.9 %": 0.999, worst: 1 };
const IN_TIME = "calls within half a block (%)";
const GARBAGE = "garbage, second half (bytes a call)";

const HEADSET = { array: presets.headset7, sampleRate: SAMPLE_RATE };
const CASES: Readonly<Record<string, EncoderOptions | undefined>> = {
  "order 5": { ...HEADSET, order: 5, lookahead: 0 },
  "order 3": { ...HEADSET, order: 3, lookahead: 0 },
  "asm, order 5": { ...HEADSET, order: 5, method: "asm" },
  "no encoder": undefined,
};

export const live: Section = {
  description:
    `each call of the encode operator on headset7, with lookahead 0, reuseBlocks and ${BLOCK_LENGTH} samples (${rounded(BLOCK_MS)} ms) a block;\n` +
    `${SECONDS} s of sound without pauses, after ${WARM_UP_SECONDS} s of it to warm up. Baselines: asm, and the measuring loop alone.\n` +
    "Not pinned: an audio thread does not give way to the engine's compiler thread.\n" +
    "Building: the longest call of a new stream with binaural output, beside one that has played; each call's quickest run",
  measure: ({ folder, scale, runs }) => {
    const input = join(folder, "input.wav");
    writeRecording(input, "headset7", demoScene.seconds * scale);
    const [warmUpCalls, calls] = [WARM_UP_SECONDS, SECONDS].map((seconds) =>
      Math.ceil((1000 * seconds * scale) / BLOCK_MS),
    );
    const table: Figures = {};
    for (const [name, options] of Object.entries(CASES)) {
      const request: LiveRequest = { input, options, blockLength: BLOCK_LENGTH, warmUpCalls, calls };
      for (const [row, figure] of Object.entries(
        figuresOf(reportOf("time-calls", [JSON.stringify(request)], runUnpinned)),
      )) {
        table[row] = { ...table[row], [name]: figure };
      }
    }
    rmSync(input);
    Object.assign(table, buildingOf(runs, scale));
    table[IN_TIME].target = "≥ 99.9";
    table[GARBAGE].target = "as no encoder";
    return table;
  },
};

function buildingOf(runs: number, scale: number): Figures {
  const table: Figures = {};
  for (const [name, to] of Object.entries(CASES).slice(0, scale < 1 ? 1 : undefined)) {
    if (!to) continue;
    const rows: Record<string, Omit<SwitchRequest, "to" | "blockLength">> = {
      "building at once (ms)": { from: to },
      "building in parts (ms)": { from: to, isGradual: true },
      "building in parts, first use (ms)": {
        from: { ...HEADSET, method: to.method ? "parametric" : "asm" },
        isGradual: true,
      },
    };
    for (const [row, way] of Object.entries(rows).slice(scale < 1 ? -1 : 0)) {
      const request: SwitchRequest = { ...way, to, blockLength: BLOCK_LENGTH };
      const reports = Array.from({ length: runs }, () =>
        reportOf<SwitchReport>("time-switch", [JSON.stringify(request)], runUnpinned),
      );
      const quickest = reports[0].map((_, call) => Math.min(...reports.map((times) => times[call])));
      table[row] = { ...table[row], [name]: rounded(Math.max(...quickest)) };
    }
  }
  return table;
}

function figuresOf({ milliseconds, garbageBytes, collections }: LiveReport): Record<string, number> {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const quantiles = Object.entries(QUANTILES).map(
    ([name, share]) => [name, sorted[Math.ceil(share * sorted.length) - 1]] as const,
  );
  const inTime = sorted.filter((time) => time <= BLOCK_MS / 2).length;
  return {
    ...Object.fromEntries(quantiles.map(([name, time]) => [`${name} (ms)`, rounded(time)])),
    ...Object.fromEntries(
      quantiles.map(([name, time]) => [`${name} (% of a block)`, rounded((100 * time) / BLOCK_MS)]),
    ),
    // Rounded down, so that a near miss does not read as the target.
    [IN_TIME]: Math.floor((1e5 * inTime) / sorted.length) / 1e3,
    [GARBAGE]: rounded(garbageBytes),
    "collections, second half": collections,
  };
}
