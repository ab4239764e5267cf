/** Adds `piece` to `channel` from sample `start` on, leaving out whatever falls before its start or past its end. */
export function overlapAdd(channel: Float32Array, piece: Float64Array, start: number): void {
  const end = Math.min(piece.length, channel.length - start);
  for (let index = Math.max(0, -start); index < end; index++) channel[start + index] += piece[index];
}
