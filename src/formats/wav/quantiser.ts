import { createRandom } from "../../math/random.js";

export interface Quantiser {
  /** How many samples did not fit so far. */
  readonly clippedCount: number;
  /** Gives the samples as little-endian integers, valid until the next call. */
  pack(samples: Float32Array): Uint8Array;
}

/** Fixed, so that the same input always gives the same file. */
const DITHER_SEED = 1992;

/**
 * Rounds with triangular dither of ±1 step, which makes the error's mean and power independent of the signal.
 * A sample of exactly zero gets none, so digital silence stays silent. `capacity` is the most samples in one call.
 */
export function createQuantiser(bits: 16 | 24, capacity: number): Quantiser {
  const random = createRandom(DITHER_SEED);
  const fullScale = 2 ** (bits - 1);
  const sampleBytes = bits / 8;
  // Each sample is stored as four bytes, whose excess the next one overwrites.
  const bytes = new Uint8Array(capacity * sampleBytes + 4);
  const view = new DataView(bytes.buffer);
  let clippedCount = 0;

  return {
    get clippedCount() {
      return clippedCount;
    },
    pack(samples) {
      for (let n = 0; n < samples.length; n++) {
        const dither = samples[n] === 0 ? 0 : random.uniform() - random.uniform();
        const rounded = Math.floor(samples[n] * fullScale + dither + 0.5);
        const limited = Math.max(-fullScale, Math.min(fullScale - 1, rounded));
        if (limited !== rounded) clippedCount++;
        view.setInt32(n * sampleBytes, limited, true);
      }
      return bytes.subarray(0, samples.length * sampleBytes);
    },
  };
}
