import { type OperatorFunction, pipe } from "rxjs";
import type { Pattern } from "../src/array/geometry.js";
import { designRotation, type RotationDesign } from "../src/binaural/rotation.js";
import { createRotator } from "../src/binaural/rotator.js";
import { InputError } from "../src/input-error.js";
import { allradOf } from "../src/loudspeakers/allrad.js";
import { checkLayout, type Layout } from "../src/loudspeakers/layout.js";
import { firstOrderMicrophoneOf, sharpestMicrophoneOf } from "../src/loudspeakers/microphones.js";
import { LAYOUT_NAMES, type LayoutName, PATTERNS, SURROUND_LAYOUTS } from "../src/loudspeakers/named-layouts.js";
import type { AudioBlock } from "../src/signal/audio-block.js";
import { createMatrixMixer } from "../src/signal/matrix-mixer.js";
import { checkDecoderOptions, type DecoderOptions, type DecoderStreamOptions, sceneToHops } from "./decoding.js";
import { deliver } from "./encode.js";
import { fromHops } from "./hops.js";
import type { Frame } from "./stages/frames.js";
import { stage } from "./stages/stage.js";

export interface LayoutOptions {
  readonly layout: LayoutName | Layout;
  /** Of the virtual microphones. By default cardioids for stereo, and for mono the sharpest that the order allows. */
  readonly pattern?: Pattern;
  /** Degrees between the two microphones of stereo, from 0 to 180; 120 by default. */
  readonly stereoAngle?: number;
}

export interface LoudspeakerOptions extends DecoderOptions, LayoutOptions {}

/** Plain data, which can be posted to a worker. */
export interface LoudspeakerDesign extends DecoderOptions {
  /** Of the output, with any silent channels. */
  readonly channelCount: number;
  /** Samples by which the output lags the input, unless it is `aligned`. */
  readonly latency: number;
  /** @internal [output channel][AmbiX channel], without the orders that are not used. */
  readonly matrix: readonly Float64Array[];
  /** @internal Of the orders that are used. */
  readonly rotation: RotationDesign;
}

/** Longer hops cost less, and come later. */
const HOPS = { live: 32, aligned: 256 };
/** Cardioids at this angle keep the level within 1.2 dB over the front half of the horizon. */
const STEREO_ANGLE = 120;

/** Virtual microphones for mono and stereo, and AllRAD for every other layout. */
export function designLoudspeakers(options: LoudspeakerOptions): LoudspeakerDesign {
  checkDecoderOptions(options, ["layout", "pattern", "stereoAngle"]);
  checkLayoutOptions(options);
  const { order, sampleRate } = options;
  const matrix = matrixOf(options);
  const rotation = designRotation(Math.sqrt(matrix[0].length) - 1);
  return { order, sampleRate, channelCount: matrix.length, latency: HOPS.live - 1, matrix, rotation };
}

/** AmbiX (ACN, SN3D) blocks of any length in, a channel for each loudspeaker out. The layout turns with `head`. */
export function loudspeakers(
  design: LoudspeakerDesign,
  { aligned, reuseBlocks, head }: DecoderStreamOptions = {},
): OperatorFunction<AudioBlock, AudioBlock> {
  const { matrix, rotation, sampleRate } = design;
  const hop = aligned ? HOPS.aligned : HOPS.live;
  const decode = pipe(
    sceneToHops(design.order, hop, 0),
    stage<Frame, Frame>(({ audio, workspace }) => {
      const heard = head ? createRotator({ rotation, sampleRate, hop }, head, audio, workspace) : () => audio;
      let mix: ReturnType<typeof createMatrixMixer> | undefined;
      return (_frame, out) => {
        const scene = heard();
        mix ??= createMatrixMixer(matrix, scene, hop, workspace);
        out.audio = mix();
      };
    }),
    fromHops(0),
  );
  return deliver(decode, design.channelCount, design.latency, { aligned, reuseBlocks });
}

function matrixOf({ layout, order, pattern, stereoAngle = STEREO_ANGLE }: LoudspeakerOptions): Float64Array[] {
  if (layout === "mono") return [pattern ? firstOrderMicrophoneOf(pattern, 0, order) : sharpestMicrophoneOf(order)];
  if (layout === "stereo") {
    return [1, -1].map((side) => firstOrderMicrophoneOf(pattern ?? "cardioid", (side * stereoAngle) / 2, order));
  }
  return allradOf(typeof layout === "string" ? SURROUND_LAYOUTS[layout] : layout, order);
}

export function checkLayoutOptions({ layout, pattern, stereoAngle }: LayoutOptions): void {
  if (Array.isArray(layout)) checkLayout(layout, "The layout");
  else if (!LAYOUT_NAMES.includes(layout as LayoutName)) {
    throw new InputError(
      `The layout is ${JSON.stringify(layout)}. Give one of ${LAYOUT_NAMES.join(", ")}, or a list of loudspeakers.`,
    );
  }
  if (pattern !== undefined && layout !== "mono" && layout !== "stereo") {
    throw new InputError("Only the layouts mono and stereo have a microphone's pattern.\nLeave it out.");
  }
  if (pattern !== undefined && !PATTERNS.includes(pattern)) {
    throw new InputError(`The pattern is ${JSON.stringify(pattern)}. Give one of ${PATTERNS.join(", ")}.`);
  }
  if (stereoAngle === undefined) return;
  if (layout !== "stereo") throw new InputError("Only the layout stereo has a stereo angle.\nLeave it out.");
  if (!(Number.isFinite(stereoAngle) && stereoAngle >= 0 && stereoAngle <= 180)) {
    throw new InputError(`The stereo angle is ${stereoAngle}, but must be from 0 to 180 degrees.`);
  }
}
