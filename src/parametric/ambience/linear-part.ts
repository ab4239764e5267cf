// The least-squares encoder E, without the orders that it hardly delivers. Those are most of its rows in the bass.
import { copy } from "../../kernels/elementwise.js";
import { multiply } from "../../kernels/product.js";
import { loadTable, type StoredTable, storeTable } from "../../kernels/tables.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { channelCountOf, orderOfChannel } from "../../math/harmonics.js";

/** A channel counts from where E delivers this share of it. More saves time, and leaves more to the fill. */
const LEAST_DELIVERED = 2e-3;
/** Above the analysed bins nothing is heard, and an array knows no more than this order. */
const ULTRASONIC_ORDER = 1;

/** E in a range of bins, as [SN3D channel × microphone] up to some order. */
export interface EncoderZone {
  readonly firstBin: number;
  readonly encoder: StoredTable;
}

/** `delivered` is [channel × 1] in the analysed bins: the diagonal of E D Eᴴ, in N3D. */
export function zonesOf(encoder: Matrices, delivered: Reals, workspace: Workspace): EncoderZone[] {
  const starts = [{ firstBin: 0, order: 0 }];
  for (let bin = 0; bin < delivered.bins; bin++) {
    const last = starts[starts.length - 1];
    let channel = delivered.rows - 1;
    while (orderOfChannel(channel) > last.order && delivered.get(bin, channel) < LEAST_DELIVERED) channel--;
    const start = { firstBin: bin - (bin % LANES), order: orderOfChannel(channel) };
    if (start.order > last.order) starts[starts.length - (start.firstBin === last.firstBin ? 1 : 0)] = start;
  }
  if (delivered.bins < encoder.bins) starts.push({ firstBin: delivered.bins, order: ULTRASONIC_ORDER });
  return starts.map(({ firstBin, order }, index) => {
    const bins = (starts[index + 1]?.firstBin ?? encoder.bins) - firstBin;
    const part = encoder.binRange(firstBin, bins).rowRange(0, Math.min(encoder.rows, channelCountOf(order)));
    const packed = workspace.matricesLike(part);
    copy(packed, part);
    return { firstBin, encoder: storeTable(packed) };
  });
}

/** Gives the function that sets out = E x, for these two columns. */
export function createLinearPart(
  zones: readonly EncoderZone[],
  out: Matrices,
  x: Matrices,
  workspace: Workspace,
): () => void {
  const zero = workspace.matrices(out.bins, 1);
  const parts = zones.map(({ firstBin, encoder }) => {
    const { bins, rows } = encoder;
    const range = out.binRange(firstBin, bins);
    return {
      encoder: loadTable(encoder, workspace),
      input: x.binRange(firstBin, bins),
      kept: range.rowRange(0, rows),
      empty: range.rowRange(rows, out.rows - rows),
    };
  });
  return () => {
    for (const { encoder, input, kept, empty } of parts) {
      multiply(kept, encoder, input);
      copy(empty, zero);
    }
  };
}
