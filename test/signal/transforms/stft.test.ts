import { expect, test } from "vitest";
import { Workspace } from "../../../src/kernels/workspace.js";
import { createRandom } from "../../../src/math/random.js";
import { createAnalysis, createSynthesis } from "../../../src/signal/transforms/stft.js";
import { errorDb } from "../../streams/listening.js";

test.each([32, 256, 512, 2048])("the STFT with a hop of %i reconstructs to better than −120 dB", (hop) => {
  const workspace = new Workspace();
  const audio = workspace.floats(5 * hop);
  const analyse = createAnalysis(5, hop, workspace);
  const synthesise = createSynthesis(5, hop, workspace);
  const { normal } = createRandom(hop);
  const hops = Array.from({ length: 6 }, () => Float32Array.from({ length: audio.length }, normal));
  const rebuilt = hops.map((samples) => {
    audio.values.set(samples);
    return synthesise(analyse(audio)).values.slice();
  });
  expect(errorDb(rebuilt.slice(1), hops.slice(0, -1))).toBeLessThan(-120);
});
