// A matrix with a row for each loudspeaker outgrows the cache, so the work on those goes a few bins at a time.
import { partOfTable } from "../kernels/tables/shared.js";
import type { Matrices, View } from "../kernels/view.js";

export const BLOCK_BINS = 16;

export interface Block {
  /** The block's part of a view of all bins. */
  part<Self>(view: View<Self>): Self;
  /** The same of a table, for a product. */
  table(whole: Matrices): Matrices;
  /** As much as the block needs of a view of BLOCK_BINS bins, which all blocks write over. */
  spare<Self>(view: View<Self>): Self;
}

/** They make views, and so are for recorded chains. */
export function blocksOf(bins: number): Block[] {
  return Array.from({ length: Math.ceil(bins / BLOCK_BINS) }, (_, index) => {
    const count = Math.min(BLOCK_BINS, bins - index * BLOCK_BINS);
    return {
      part: (view) => view.binRange(index * BLOCK_BINS, count),
      table: (whole) => partOfTable(whole, index * BLOCK_BINS, count),
      spare: (view) => view.binRange(0, count),
    };
  });
}
