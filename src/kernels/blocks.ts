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

/** Its functions make views, and so are for recorded chains and for design. */
export function blockAt(firstBin: number, bins: number): Block {
  return {
    firstBin,
    part: (view) => view.binRange(firstBin, bins) as typeof view,
    spare: (view) => view.binRange(0, bins) as typeof view,
  };
}

export function blocksOf(bins: number, size = BLOCK_BINS): Block[] {
  return Array.from({ length: Math.ceil(bins / size) }, (_, index) =>
    blockAt(index * size, Math.min(size, bins - index * size)),
  );
}
