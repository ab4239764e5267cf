// Takes out of a stream of hops what no sound field can make. An offset is one such thing. The step at a cut is
// another: it reaches all microphones at once, with another height at each, and an encoder amplifies such differences.
import type { Floats } from "../../kernels/workspace.js";
import { createOffsetTracker } from "./offsets.js";
import { predict } from "./prediction.js";

/** Hops at the end of the input that its continuation is predicted from. More cost time. */
const FITTED_HOPS = 4;
/** Past the input's end the prediction is kept for one hop, and then fades out over this many. */
const FADING_HOPS = 2;

export interface Hopping {
  readonly hop: number;
  readonly hopSeconds: number;
  /** How many hops may arrive before the first must be handed on. The first offsets are measured over all of them. */
  readonly heldHops: number;
  readonly keepsOffsets?: boolean;
}

/**
 * Gives the function to call for each hop in `audio`, [channel][hop], with the samples of input so far. What lies past
 * them is padding. `onHop` finds each conditioned hop in `audio`.
 */
export function createConditioner(
  audio: Floats,
  { hop, hopSeconds, heldHops, keepsOffsets }: Hopping,
  onHop: (index: number) => void,
): (inputLength: number) => void {
  const channels = audio.length / hop;
  const offsets = keepsOffsets ? undefined : createOffsetTracker(audio, hop, hopSeconds);
  const ring = Array.from({ length: Math.max(heldHops, FITTED_HOPS + 1) }, () => new Float32Array(audio.length));
  let arrived = 0;
  let handed = 0;
  let ending: Float64Array[] | undefined;

  /** [channel][sample]: the input between two times. */
  const between = (from: number, to: number): Float64Array[] =>
    Array.from({ length: channels }, (_, channel) => {
      const samples = new Float64Array(to - from);
      for (let n = from; n < to; n++)
        samples[n - from] = ring[Math.floor(n / hop) % ring.length][channel * hop + (n % hop)];
      return samples;
    });

  function replacePadding(newest: Float32Array, inputLength: number): void {
    ending ??= predict(between(Math.max(0, inputLength - FITTED_HOPS * hop), inputLength), (1 + FADING_HOPS) * hop);
    const start = (arrived - 1) * hop - inputLength;
    for (let n = Math.max(0, -start); n < hop; n++) {
      const faded = Math.max(0, (start + n) / hop - 1) / FADING_HOPS;
      const gain = Math.cos((Math.PI / 2) * faded) ** 2;
      for (let channel = 0; channel < channels; channel++) {
        newest[channel * hop + n] = faded < 1 ? gain * ending[channel][start + n] : 0;
      }
    }
  }

  return (inputLength) => {
    const newest = ring[arrived++ % ring.length];
    const isPadded = inputLength < arrived * hop;
    newest.set(audio.values);
    if (!isPadded) offsets?.observe();
    if (!isPadded && arrived < heldHops) return;
    for (let index = handed; index < arrived; index++) offsets?.remove(ring[index % ring.length]);
    if (isPadded) replacePadding(newest, inputLength);
    while (handed < arrived) {
      audio.values.set(ring[handed % ring.length]);
      onHop(handed++);
    }
  };
}
