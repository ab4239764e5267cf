import { innerProducts } from "../../src/kernels/product.js";
import { LANES } from "../../src/kernels/view.js";
import { Workspace } from "../../src/kernels/workspace.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";

/** Samples summed in float32 at a time. More are quicker, and round more. */
const CHUNK = 1024;

/** The mean product of every two channels, as [channel][channel]. */
export function covarianceOf(audio: AudioBlock): Float64Array[] {
  const { length } = audio[0];
  const workspace = new Workspace();
  // A row of one vector of bins lies in one piece, so it can hold a run of samples, whatever their lane or part.
  const samples = workspace.matrices(LANES, audio.length, CHUNK / (2 * LANES));
  const products = workspace.reals(LANES, audio.length);
  const rows = audio.map((_, row) => ({
    own: samples.rowRange(row, 1),
    upTo: samples.rowRange(0, row + 1),
    out: products.rowRange(0, row + 1),
  }));
  const covariance = audio.map(() => new Float64Array(audio.length));
  for (let start = 0; start < length; start += CHUNK) {
    for (const [row, { own, upTo, out }] of rows.entries()) {
      const { floats } = workspace.heap;
      const first = own.indexOf(0);
      floats.fill(0, first, first + CHUNK).set(audio[row].subarray(start, start + CHUNK), first);
      innerProducts(out, upTo, own);
      for (let column = 0; column <= row; column++) {
        for (let lane = 0; lane < LANES; lane++) covariance[row][column] += out.get(lane, column) / length;
        covariance[column][row] = covariance[row][column];
      }
    }
  }
  return covariance;
}
