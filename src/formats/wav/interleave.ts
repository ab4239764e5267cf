import type { AudioBlock } from "../../signal/audio-block.js";

/** Frames that every channel visits in turn: longer spreads the cost of a visit, shorter stays in cache. */
const TILE_FRAMES = 128;

/** Copies the frames `from` up to `to` into `target`, starting at its index `at`. Returns their largest magnitude. */
export function interleave(target: Float32Array, at: number, block: AudioBlock, from: number, to: number): number {
  const stride = block.length;
  let peak = 0;
  for (let start = from; start < to; start += TILE_FRAMES) {
    const end = Math.min(start + TILE_FRAMES, to);
    const tileAt = at + (start - from) * stride;
    let channel = 0;
    for (; channel + 4 <= stride; channel += 4) {
      const a = block[channel];
      const b = block[channel + 1];
      const c = block[channel + 2];
      const d = block[channel + 3];
      // `| 0` spares an overflow check on each index.
      for (let n = start, index = tileAt + channel; n < end; n++, index = (index + stride) | 0) {
        const first = a[n];
        const second = b[n];
        const third = c[n];
        const fourth = d[n];
        target[index] = first;
        target[(index + 1) | 0] = second;
        target[(index + 2) | 0] = third;
        target[(index + 3) | 0] = fourth;
        if (Math.abs(first) > peak) peak = Math.abs(first);
        if (Math.abs(second) > peak) peak = Math.abs(second);
        if (Math.abs(third) > peak) peak = Math.abs(third);
        if (Math.abs(fourth) > peak) peak = Math.abs(fourth);
      }
    }
    for (; channel < stride; channel++) {
      const samples = block[channel];
      for (let n = start, index = tileAt + channel; n < end; n++, index += stride) {
        target[index] = samples[n];
        if (Math.abs(samples[n]) > peak) peak = Math.abs(samples[n]);
      }
    }
  }
  return peak;
}
