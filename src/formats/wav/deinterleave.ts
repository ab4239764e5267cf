import { copyBelow, createRows, createWidener, deinterleave, interleavedLength } from "../../kernels/audio/samples.js";
import { type Floats, Workspace } from "../../kernels/workspace.js";
import type { AudioBlock } from "../../signal/audio-block.js";
import { frameBytes, type SampleFormat, viewOf } from "./header.js";

/**
 * Decodes the whole frames in `bytes` into `block`, from its sample `offset` on.
 * Returns how many samples were NaN or infinite, which it reads as silence.
 */
export type Deinterleaver = (block: AudioBlock, offset: number, bytes: Uint8Array) => number;

/** Samples that go through the steps together: more spreads the cost of the calls, fewer stay in cache. */
const TILE_SAMPLES = 1 << 14;

export function createDeinterleaver(format: SampleFormat): Deinterleaver {
  const { channelCount, isFloat } = format;
  const stride = frameBytes(format);
  const tile = Math.ceil(TILE_SAMPLES / channelCount);
  const workspace = new Workspace("samples");
  const floats = workspace.floats(interleavedLength(channelCount, tile));
  const rows = createRows(channelCount, tile, workspace);
  const decode = createDecoder(format, floats, workspace);

  return (block, offset, bytes) => {
    const frameCount = Math.floor(bytes.length / stride);
    let silenced = 0;
    for (let frame = 0; frame < frameCount; frame += tile) {
      const frames = Math.min(tile, frameCount - frame);
      decode(bytes.subarray(frame * stride, (frame + frames) * stride));
      if (isFloat) silenced += copyBelow(floats, 0, floats, 0, frames * channelCount, Number.POSITIVE_INFINITY);
      deinterleave(rows, floats, frames);
      for (let channel = 0; channel < channelCount; channel++) {
        const { values } = rows.channels[channel];
        block[channel].set(frames === tile ? values : values.subarray(0, frames), offset + frame);
      }
    }
    return silenced;
  };
}

/** Gives the function that writes the samples in some bytes to `out`, as floats in the same order. */
function createDecoder(format: SampleFormat, out: Floats, workspace: Workspace): (bytes: Uint8Array) => void {
  const { bytesPerSample, littleEndian } = format;
  if (bytesPerSample === 8) {
    return (bytes) => {
      const view = viewOf(bytes);
      const { values } = out;
      for (let n = 0; n < bytes.length / 8; n++) values[n] = view.getFloat64(8 * n, littleEndian);
    };
  }
  const widen = createWidener(format, workspace);
  const packed = workspace.floats(out.length);
  const packedBytes = new Uint8Array(packed.values.buffer, packed.address, 4 * packed.length);
  return (bytes) => {
    packedBytes.set(bytes);
    widen(out, packed, bytes.length / bytesPerSample);
  };
}
