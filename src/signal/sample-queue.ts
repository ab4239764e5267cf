import { type AudioBlock, createBlock } from "./audio-block.js";

/** Multichannel audio, first in, first out. Once its sizes repeat, it allocates nothing. */
export class SampleQueue {
  private ring: Float32Array[];
  private start = 0;
  private taken: Float32Array[];

  /** Starts with `length` samples of silence. */
  constructor(
    channels: number,
    public length: number,
  ) {
    this.ring = createBlock(channels, 2 * length + 1);
    this.taken = createBlock(channels, 0);
  }

  push(block: AudioBlock): void {
    const count = block[0].length;
    if (this.start + this.length + count > this.ring[0].length) this.makeRoom(count);
    for (let channel = 0; channel < block.length; channel++)
      this.ring[channel].set(block[channel], this.start + this.length);
    this.length += count;
  }

  /** The oldest `count` samples, valid until the next call. */
  take(count: number): AudioBlock {
    if (count > this.length) throw new RangeError(`Only ${this.length} of ${count} samples are ready.`);
    if (this.taken[0].length !== count) this.taken = createBlock(this.ring.length, count);
    const { start } = this;
    for (let channel = 0; channel < this.ring.length; channel++) {
      const from = this.ring[channel];
      const to = this.taken[channel];
      for (let index = 0; index < count; index++) to[index] = from[start + index];
    }
    this.start += count;
    this.length -= count;
    return this.taken;
  }

  private makeRoom(count: number): void {
    const { ring, start, length } = this;
    for (const channel of ring) channel.copyWithin(0, start, start + length);
    this.start = 0;
    if (length + count <= ring[0].length) return;
    this.ring = createBlock(ring.length, 2 * (length + count));
    for (const [channel, samples] of ring.entries()) this.ring[channel].set(samples);
  }
}
