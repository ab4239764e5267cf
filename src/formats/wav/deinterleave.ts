import type { AudioBlock } from "../../signal/audio-block.js";
import type { SampleFormat } from "./header.js";

/** Fills samples[from..to) from every `stride`th byte, starting at `at`. */
type Decoder = (
  samples: Float32Array,
  from: number,
  to: number,
  view: DataView,
  at: number,
  stride: number,
  littleEndian: boolean,
) => void;

/** Bytes that every channel visits in turn: small enough to stay in the first-level cache. */
const TILE_BYTES = 16384;

// One loop per sample type, by container size, so that the compiler reduces each read to a plain load.
const PCM_DECODERS: Readonly<Record<number, Decoder>> = {
  1: (samples, from, to, view, at, stride) => {
    for (let n = from; n < to; n++, at += stride) samples[n] = (view.getUint8(at) - 128) * 2 ** -7;
  },
  2: (samples, from, to, view, at, stride, littleEndian) => {
    for (let n = from; n < to; n++, at += stride) samples[n] = view.getInt16(at, littleEndian) * 2 ** -15;
  },
  3: (samples, from, to, view, at, stride, littleEndian) => {
    const high = littleEndian ? 1 : 0;
    const low = littleEndian ? 0 : 2;
    for (let n = from; n < to; n++, at += stride) {
      samples[n] = ((view.getInt16(at + high, littleEndian) << 8) | view.getUint8(at + low)) * 2 ** -23;
    }
  },
  4: (samples, from, to, view, at, stride, littleEndian) => {
    for (let n = from; n < to; n++, at += stride) samples[n] = view.getInt32(at, littleEndian) * 2 ** -31;
  },
};

const FLOAT_DECODERS: Readonly<Record<number, Decoder>> = {
  4: (samples, from, to, view, at, stride, littleEndian) => {
    for (let n = from; n < to; n++, at += stride) samples[n] = view.getFloat32(at, littleEndian);
  },
  8: (samples, from, to, view, at, stride, littleEndian) => {
    for (let n = from; n < to; n++, at += stride) samples[n] = view.getFloat64(at, littleEndian);
  },
};

/** Decodes the whole frames in `view` into `block`, from its sample `offset` on. */
export function deinterleave(block: AudioBlock, offset: number, view: DataView, format: SampleFormat): void {
  const { channelCount, bytesPerSample, littleEndian } = format;
  const decode = (format.isFloat ? FLOAT_DECODERS : PCM_DECODERS)[bytesPerSample];
  const stride = channelCount * bytesPerSample;
  const frameCount = Math.floor(view.byteLength / stride);
  const tile = Math.ceil(TILE_BYTES / stride);
  for (let frame = 0; frame < frameCount; frame += tile) {
    const to = offset + Math.min(frame + tile, frameCount);
    for (let channel = 0; channel < channelCount; channel++) {
      decode(block[channel], offset + frame, to, view, frame * stride + channel * bytesPerSample, stride, littleEndian);
    }
  }
}
