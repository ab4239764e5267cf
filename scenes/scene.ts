import type { Angles } from "../src/math/direction.js";
import type { SoundName } from "./sounds.js";

/** A still plane wave. */
export interface SceneSource extends Angles {
  readonly name?: string;
  /** A synthesised sound, or samples at the simulation's rate, which are cut or padded to the scene's length. */
  readonly sound: SoundName | Float32Array;
  /** RMS over the whole scene in dBFS, in the free field. Default: −30 for a synthesised sound; samples keep theirs. */
  readonly levelDb?: number;
}

/** Pink falls by 3 dB an octave above 100 Hz. */
export type NoiseColour = "white" | "pink";

/** Noise that arrives evenly from all directions, at a level relative to all the sources together or in dBFS RMS. */
export type SceneDiffuseField = ({ readonly directToDiffuseDb: number } | { readonly levelDb: number }) & {
  /** Default: white. */
  readonly colour?: NoiseColour;
};

/** A sound field with a known answer. The same scene always gives the same samples. */
export interface Scene {
  readonly seconds: number;
  /** Default: 1. */
  readonly seed?: number;
  readonly sources: readonly SceneSource[];
  readonly diffuse?: SceneDiffuseField;
  /** RMS in dBFS of the white noise that each microphone adds by itself. Default: none. */
  readonly sensorNoiseDb?: number;
}
