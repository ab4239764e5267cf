import { add } from "../../src/kernels/elementwise.js";
import { addProduct, rowEnergies } from "../../src/kernels/product.js";
import type { Matrices, Reals } from "../../src/kernels/view.js";
import { Workspace } from "../../src/kernels/workspace.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createFrameReader, type Framing } from "./frames.js";

/** Sums over all frames, as [row × 1] in each bin. */
export interface CrossSpectra {
  /** |ideal|² */
  readonly wanted: Reals;
  /** |encoded|² */
  readonly found: Reals;
  /** ideal · encoded* */
  readonly cross: Matrices;
}

/** The rows are the channels, or whatever `createReader` makes of them. */
export function crossSpectraOf(
  ideal: AudioBlock,
  encoded: AudioBlock,
  framing: Framing,
  createReader = createFrameReader,
): CrossSpectra {
  const workspace = new Workspace();
  const readers = [ideal, encoded].map((audio) => createReader(audio, framing, workspace));
  const [a, b] = readers.map((next) => next());
  const [wanted, found, energies] = [a, b, a].map(({ bins, rows }) => workspace.reals(bins, rows));
  const cross = workspace.matricesLike(a);
  for (let frame = 0; frame < framing.frames; frame++) {
    rowEnergies(energies, a);
    add(wanted, wanted, energies);
    rowEnergies(energies, b);
    add(found, found, energies);
    for (let row = 0; row < a.rows; row++) {
      addProduct(cross.transposed.column(row), a.transposed.column(row), b.adjoint.column(row));
    }
    for (const next of readers) next();
  }
  return { wanted, found, cross };
}
