import { closeSync, openSync, writeSync } from "node:fs";
import { demoScene } from "../scenes/demo-scene.js";
import { simulate } from "../scenes/simulate.js";
import { type PresetName, presets } from "../src/array/presets.js";
import { createWavWriter } from "../src/formats/wav/writer.js";

const SAMPLE_RATE = 48_000;

/** Writes the demo's scene of four sources and ambience as an array records it, looped to the length wanted. */
export function writeRecording(path: string, array: PresetName, seconds: number): void {
  const scene = { ...demoScene, seconds: Math.min(seconds, demoScene.seconds) };
  const { microphones } = simulate(scene, presets[array], { sampleRate: SAMPLE_RATE });
  const file = openSync(path, "w");
  const writer = createWavWriter({ channelCount: microphones.length, sampleRate: SAMPLE_RATE }, (bytes, position) => {
    if (writeSync(file, bytes, 0, bytes.length, position) < bytes.length) throw new Error(`No room for ${path}.`);
  });
  const frameCount = Math.round(seconds * SAMPLE_RATE);
  while (writer.frameCount < frameCount) {
    writer.write(microphones.map((samples) => samples.subarray(0, frameCount - writer.frameCount)));
  }
  writer.finish();
  closeSync(file);
}
