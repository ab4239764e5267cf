// AmbiX as the two ears hear it through the MagLS decoder (McCormack et al. 2022, eq 32).
import { maglsOf } from "../../src/array/magls.js";
import { tabulateEars } from "../../src/array/response/ear-table.js";
import { kemar } from "../../src/binaural/kemar.js";
import { scale } from "../../src/kernels/elementwise.js";
import { multiply } from "../../src/kernels/product.js";
import type { Matrices } from "../../src/kernels/view.js";
import { type StoredMatrices, store, Workspace } from "../../src/kernels/workspace.js";
import { n3dToSn3d } from "../../src/math/harmonics.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createFrameReader, type Framing } from "./frames.js";

/** A decoder takes longer to design than to run, and a comparison asks for the same one many times. */
const decoders = new Map<string, StoredMatrices>();

/** [ear × SN3D channel] */
export function decoderOf(order: number, { bins, binHz }: Pick<Framing, "bins" | "binHz">): StoredMatrices {
  const key = [order, bins, binHz].join();
  const known = decoders.get(key);
  if (known) return known;
  const workspace = new Workspace();
  const decoder = maglsOf(tabulateEars(kemar(), binHz, bins), order, workspace);
  const toN3d = workspace.constants(1, decoder.columns, (_row, channel) => 1 / n3dToSn3d(channel));
  scale(decoder, decoder, toN3d);
  const stored = store(decoder);
  decoders.set(key, stored);
  return stored;
}

/** Each call gives the next frame's spectra [ear × 1], left first. Reused. */
export function createEarReader(ambix: AudioBlock, framing: Framing, workspace: Workspace): () => Matrices {
  const decoder = workspace.load(decoderOf(Math.sqrt(ambix.length) - 1, framing));
  const nextFrame = createFrameReader(ambix, framing, workspace);
  const ears = workspace.matrices(framing.bins, 2);
  return () => {
    multiply(ears, decoder, nextFrame());
    return ears;
  };
}
