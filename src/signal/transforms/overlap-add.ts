/** Adds `gain · piece` to `channel` from sample `start` on, leaving out whatever falls outside it. */
export function overlapAdd(channel: Float32Array, piece: Float32Array | Float64Array, start: number, gain = 1): void {
  const end = Math.min(piece.length, channel.length - start);
  for (let index = Math.max(0, -start); index < end; index++) channel[start + index] += gain * piece[index];
}
