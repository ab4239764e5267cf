// Large matrices outgrow the cache, so the work on those goes a few bins at a time.
import type { AnyView } from "./view.js";

export const BLOCK_BINS = 16;

export interface Block {
  readonly firstBin: number;
  /** The block's part of a view of all bins. */
  part<Part extends AnyView>(view: Part): Part;
  /** As much as the block needs of a view that all blocks write over. */
  spare<Part extends AnyView>(view: Part): Part;
}

/** Their functions make views, and so are for recorded chains. */
export function blocksOf(bins: number, size = BLOCK_BINS): Block[] {
  return Array.from({ length: Math.ceil(bins / size) }, (_, index) => {
    const firstBin = index * size;
    const count = Math.min(size, bins - firstBin);
    return {
      firstBin,
      part: (view) => view.binRange(firstBin, count) as typeof view,
      spare: (view) => view.binRange(0, count) as typeof view,
    };
  });
}
