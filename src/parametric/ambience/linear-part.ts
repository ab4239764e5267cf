// The least-squares encoder E, without the orders that it hardly delivers. Those are most of its rows in the bass, and
// all of them far above spatial aliasing.
import { copy, scale } from "../../kernels/elementwise.js";
import { multiply } from "../../kernels/product.js";
import { loadTable, type StoredTable, storeTable } from "../../kernels/tables/shared.js";
import { LANES, type Matrices, type Reals } from "../../kernels/view.js";
import { isPacked, type Workspace } from "../../kernels/workspace.js";
import { channelCountOf, orderOfChannel } from "../../math/harmonics.js";

/**
 * An order counts where E delivers this share of one of its channels: with no fill, and with all of it to make up for
 * the rest. More saves time, and leaves less of the waveform.
 */
const LEAST_DELIVERED = { alone: 2e-3, filled: 0.04 };
/** Above the analysed bins nothing is heard, and an array knows no more than this order. */
const ULTRASONIC_ORDER = 1;

/** A range of bins in which E has the same channels, which may be none. */
export interface Zone {
  readonly firstBin: number;
  readonly bins: number;
  readonly channels: number;
}

export interface EncoderZone extends Zone {
  /** [SN3D channel × microphone] */
  readonly encoder: StoredTable | undefined;
}

/** `delivered` is [channel × 1] in the analysed bins: the diagonal of E D Eᴴ, in N3D. The zones cover all `bins`. */
export function zonesOf(delivered: Reals, bins: number, fill: number): Zone[] {
  const least = Math.max(LEAST_DELIVERED.alone, fill * LEAST_DELIVERED.filled);
  const starts = [{ firstBin: 0, channels: 1 }];
  let end = 0;
  for (let bin = 0; bin < delivered.bins; bin++) {
    const last = starts[starts.length - 1];
    const highest = delivered.valuesOf(bin).findLastIndex((share) => share >= least);
    if (highest >= 0) end = LANES * Math.ceil((bin + 1) / LANES);
    if (highest < last.channels) continue;
    const start = { firstBin: bin - (bin % LANES), channels: channelCountOf(orderOfChannel(highest)) };
    starts[starts.length - (start.firstBin === last.firstBin ? 1 : 0)] = start;
  }
  if (end > 0 && end < delivered.bins) starts.push({ firstBin: end, channels: 0 });
  if (delivered.bins < bins) {
    starts.push({ firstBin: delivered.bins, channels: Math.min(delivered.rows, channelCountOf(ULTRASONIC_ORDER)) });
  }
  return starts.map((start, index) => ({ ...start, bins: (starts[index + 1]?.firstBin ?? bins) - start.firstBin }));
}

/** Clears the rows of `matrices` [channel × any] that their zone lacks. */
export function confineToZones(matrices: Matrices, zones: readonly Zone[]): void {
  for (const { firstBin, bins, channels } of zones) {
    const rest = matrices.binRange(firstBin, bins).rowRange(channels, matrices.rows - channels);
    scale(rest, rest, 0);
  }
}

export function storeZones(encoder: Matrices, zones: readonly Zone[], workspace: Workspace): EncoderZone[] {
  return zones.map((zone) => {
    if (zone.channels === 0) return { ...zone, encoder: undefined };
    const part = encoder.binRange(zone.firstBin, zone.bins).rowRange(0, zone.channels);
    const packed = isPacked(part) ? part : workspace.matricesLike(part);
    if (packed !== part) copy(packed, part);
    return { ...zone, encoder: storeTable(packed) };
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
  const parts = zones.map(({ firstBin, bins, channels: rows, encoder }) => {
    const range = out.binRange(firstBin, bins);
    return {
      encoder: encoder && loadTable(encoder, workspace),
      input: x.binRange(firstBin, bins),
      kept: range.rowRange(0, rows),
      empty: range.rowRange(rows, out.rows - rows),
    };
  });
  return () => {
    for (const { encoder, input, kept, empty } of parts) {
      if (encoder) multiply(kept, encoder, input);
      copy(empty, zero);
    }
  };
}
