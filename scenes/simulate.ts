import type { ArrayGeometry } from "../src/array/geometry.js";
import { InputError } from "../src/input-error.js";
import { directionOf } from "../src/math/direction.js";
import { channelCountOf } from "../src/math/harmonics.js";
import { createRandom, type Random } from "../src/math/random.js";
import { type AudioBlock, createBlock } from "../src/signal/audio-block.js";
import { addDiffuseNoise } from "./diffuse-noise.js";
import { amplitudeOfDb, rmsOf, setLevel } from "./level.js";
import { encodePlaneWaves, type PlaneWave, recordPlaneWaves } from "./plane-waves.js";
import { sampleArray } from "./sampled-array.js";
import type { Scene, SceneDiffuseField, SceneSource } from "./scene.js";
import { synthesise } from "./sounds.js";

/** Leaves room for the peaks of claps and for the 6 dB that a rigid sphere adds. */
const DEFAULT_SOURCE_DB = -30;

export interface SimulationOptions {
  /** Hertz. Default: 48000. */
  readonly sampleRate?: number;
  /** The order of `ideal`. Without one, `ideal` has no channels and takes no time. */
  readonly order?: number;
}

export interface Simulation {
  /** [microphone][sample]. The same whatever the order. */
  readonly microphones: Float32Array[];
  /** [ACN channel][sample] in SN3D: the same field at the origin with no array in it, aligned with the microphones. */
  readonly ideal: Float32Array[];
}

/** Records a scene with an array. */
export function simulate(scene: Scene, array: ArrayGeometry, options: SimulationOptions = {}): Simulation {
  const { sampleRate = 48_000, order } = options;
  const length = Math.round(scene.seconds * sampleRate);
  if (!(Number.isFinite(length) && length > 0)) {
    throw new InputError(`A scene of ${scene.seconds} s at ${sampleRate} Hz has no samples. Make both positive.`);
  }
  // Each part draws its own seed, so that adding a source leaves the others and the noises as they were.
  const seeds = createRandom(scene.seed ?? 1);
  const nextSeed = (): number => Math.floor(seeds.uniform() * 2 ** 31);
  const diffuseSeed = nextSeed();
  const sensorSeed = nextSeed();
  const waves = scene.sources.map((source) => waveOf(source, length, sampleRate, createRandom(nextSeed())));

  const sampled = sampleArray(array, sampleRate);
  const microphones = createBlock(sampled.microphoneCount, length);
  const ideal = createBlock(order === undefined ? 0 : channelCountOf(order), length);
  recordPlaneWaves(microphones, waves, sampled);
  if (order !== undefined) encodePlaneWaves(ideal, waves, order);
  if (scene.diffuse) {
    const noise = {
      rms: diffuseRmsOf(scene.diffuse, waves),
      colour: scene.diffuse.colour ?? "white",
      seed: diffuseSeed,
    };
    if (noise.rms > 0) addDiffuseNoise([...microphones, ...ideal], noise, sampled, order);
  }
  if (scene.sensorNoiseDb !== undefined) addSensorNoise(microphones, scene.sensorNoiseDb, createRandom(sensorSeed));
  return { microphones, ideal };
}

function waveOf(source: SceneSource, length: number, sampleRate: number, random: Random): PlaneWave {
  const { sound, levelDb } = source;
  const samples = new Float32Array(length);
  if (typeof sound === "string") {
    synthesise(sound, { samples, sampleRate, random });
    setLevel(samples, levelDb ?? DEFAULT_SOURCE_DB);
  } else {
    samples.set(("samples" in sound ? sound.samples : sound).subarray(0, length));
    if (levelDb !== undefined) setLevel(samples, levelDb);
  }
  return { direction: directionOf(source), samples };
}

function diffuseRmsOf(diffuse: SceneDiffuseField, waves: readonly PlaneWave[]): number {
  if ("levelDb" in diffuse) return amplitudeOfDb(diffuse.levelDb);
  if (waves.length === 0) {
    throw new InputError("diffuse.directToDiffuseDb needs a source. For a diffuse field alone, give diffuse.levelDb.");
  }
  return Math.hypot(...waves.map(({ samples }) => rmsOf(samples))) / amplitudeOfDb(diffuse.directToDiffuseDb);
}

function addSensorNoise(microphones: AudioBlock, levelDb: number, random: Random): void {
  const rms = amplitudeOfDb(levelDb);
  for (const channel of microphones) {
    for (let index = 0; index < channel.length; index++) channel[index] += rms * random.normal();
  }
}
