import type { AudioBlock } from "./audio-block.js";
import { createRealFft } from "./transforms/fft.js";
import { overlapAdd } from "./transforms/overlap-add.js";

/** Adds `samples`, filtered by each channel's response, to that channel from sample `start` on. */
export type Convolution = (
  channels: AudioBlock,
  samples: Float32Array,
  responses: readonly ArrayLike<number>[],
  start: number,
) => void;

/** Overlap-add convolution with responses of `taps` samples. */
export function createConvolution(taps: number): Convolution {
  const size = 2 ** Math.ceil(Math.log2(2 * taps));
  const hop = size - taps;
  const fft = createRealFft(size);
  const product = new Float64Array(size + 2);
  return (channels, samples, responses, start) => {
    const blocks = Array.from({ length: Math.ceil(samples.length / hop) }, (_, block) =>
      fft.forward(samples.subarray(block * hop, (block + 1) * hop)),
    );
    for (const [index, channel] of channels.entries()) {
      const filter = fft.forward(responses[index]);
      for (const [block, spectrum] of blocks.entries()) {
        overlapAdd(channel, fft.inverse(multiplySpectra(product, spectrum, filter)), start + block * hop);
      }
    }
  };
}

/** Writes into `product`, which may be one of the factors, and returns it. All are [bin][re, im]. */
export function multiplySpectra(product: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let at = 0; at < product.length; at += 2) {
    const re = a[at] * b[at] - a[at + 1] * b[at + 1];
    product[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
    product[at] = re;
  }
  return product;
}
