/** Audio as [channel][sample]; full scale is 1. All channels have the same length. */
export type AudioBlock = readonly Float32Array[];

/** A silent block whose channels share one buffer. */
export function createBlock(channelCount: number, length: number): Float32Array[] {
  const samples = new Float32Array(channelCount * length);
  return Array.from({ length: channelCount }, (_, channel) =>
    samples.subarray(channel * length, (channel + 1) * length),
  );
}
