import { HIGHEST_SHARE_OF_RATE } from "./track.js";

/** A two-pole band-pass with a gain of 1 at its centre. Takes one sample and returns one. */
export function createResonator(centreHz: number, bandwidthHz: number, sampleRate: number): (input: number) => number {
  const centre = Math.min(centreHz / sampleRate, HIGHEST_SHARE_OF_RATE);
  const width = Math.tan(Math.PI * Math.min(bandwidthHz / sampleRate, HIGHEST_SHARE_OF_RATE / 2));
  const gain = width / (1 + width);
  const feedback = (2 * Math.cos(2 * Math.PI * centre)) / (1 + width);
  const damping = (1 - width) / (1 + width);
  const state = new Float64Array(2);
  return (input) => {
    const next = input + feedback * state[0] - damping * state[1];
    const output = gain * (next - state[1]);
    state[1] = state[0];
    state[0] = next;
    return output;
  };
}
