import { withoutMicrophones } from "../src/array/microphone-array.js";
import { screen } from "../src/check/diagnosis.js";
import { InputError } from "../src/input-error.js";
import { channelsAre, describeFaults } from "./fault-messages.js";
import type { LoadedArray } from "./load-array.js";
import { peekExcerpt } from "./read-excerpt.js";
import { pickChannels, type Recording } from "./recording.js";

/** Seconds of sound that are looked at. More catch clipping that comes later, and delay every encoding. */
const SOUND_SECONDS = 0.5;

export interface ScreenedRecording {
  readonly input: Recording;
  readonly array: LoadedArray;
  readonly warnings: string[];
}

/** Warns of faulty channels, and takes the dead ones out of both. `input` has a channel per microphone, and is unread. */
export async function screenRecording(input: Recording, array: LoadedArray): Promise<ScreenedRecording> {
  const { excerpt, isCutShort } = await peekExcerpt(input, SOUND_SECONDS);
  const faults = screen(excerpt, array.geometry);
  const { channelNumbers, label } = input;
  const live = [...channelNumbers.keys()].filter((channel) => !faults.dead.includes(channel));
  const aboutPipe = isCutShort
    ? ` A pipe is judged by its first ${excerpt.seconds.toFixed(0)} s: if the sound comes later, encode from a file.`
    : "";
  if (live.length < 2 && faults.dead.length > 0) {
    throw new InputError(
      `${channelsAre(faults.dead.map((channel) => channelNumbers[channel]))} dead in ${label}, ` +
        "and it takes two live microphones to tell a direction.\n" +
        `"parambi info" shows the level of each channel, and --channels picks others.${aboutPipe}`,
    );
  }
  const aboutDead = `Encoding with the other ${live.length} microphones.${aboutPipe}`;
  const warnings = describeFaults(faults, channelNumbers, aboutDead).map(({ message }) => message);
  if (faults.dead.length === 0) return { input, array, warnings };
  const geometry = withoutMicrophones(array.geometry, faults.dead);
  return { input: pickChannels(input, live), array: { ...array, geometry }, warnings };
}
