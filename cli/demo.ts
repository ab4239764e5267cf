import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { demoScene } from "../scenes/demo-scene.js";
import { simulate } from "../scenes/simulate.js";
import { encodeWav } from "../src/formats/wav/writer.js";
import type { TrackRecord } from "../streams/index.js";
import { formatDirectionTable } from "./direction-table.js";
import { encodeFile, summarise } from "./encode-file.js";
import { explainingFailure } from "./file-errors.js";
import { loadArray } from "./load-array.js";
import { mainDirections } from "./main-directions.js";
import { withOutputs } from "./output-files.js";

const ARRAY = "headset7";
const ORDER = 5;
const SAMPLE_RATE = 48_000;
/** Unlike any name of the user's, since these files are replaced unasked. */
const NAME = "parambi-demo";

export async function runDemo(folder: string): Promise<void> {
  explainingFailure("create the folder", folder, () => mkdirSync(folder, { recursive: true }));
  const array = await loadArray(ARRAY);
  const { microphones } = simulate(demoScene, array.geometry, { sampleRate: SAMPLE_RATE });
  const input = join(folder, `${NAME}.wav`);
  await withOutputs({ inputs: [], force: true }, (create) => create(input)(encodeWav(microphones, SAMPLE_RATE)));
  console.log(`Wrote ${input}: ${demoScene.sources.length} sources and ambience, simulated on ${ARRAY}`);

  const records: TrackRecord[] = [];
  const result = await encodeFile({
    input,
    array,
    settings: { order: ORDER },
    output: join(folder, `${NAME}.ambix${ORDER}.wav`),
    force: true,
    onTracks: (record) => records.push(record),
  });
  console.log(summarise(result));
  console.log(`\n${formatDirectionTable(demoScene.sources, mainDirections(records))}`);
}
