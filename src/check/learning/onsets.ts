// Picks the tiles that a device is learnt from. Where the power has just risen, the direct sound is ahead of its
// echoes. A hum, a held note and DC never rise, so they are never picked.
import { rowEnergies } from "../../kernels/product.js";
import { LANES } from "../../kernels/view.js";
import { floatsOf, withWorkspace } from "../../kernels/workspace.js";
import type { Excerpt } from "../excerpt.js";
import { createFramer, frameCountOf } from "../frames.js";
import { isNearVoice } from "./near-voice.js";

/** Lower is rumble, and the capsules' own roll-off. */
const LOWEST_HZ = 90;
/** Bands, and tiles in each. More are steadier, and take longer. */
const BANDS = 40;
export const TILES_PER_BAND = 12;
/** Band edges follow this power of their number, so that the bass, which tells the gains best, has the most. */
const BAND_CURVE = 1.6;
/**
 * A tile has at least this times the power that came before it; or the lesser rise, where that leaves too few
 * bins. Higher leaves fewer tiles, and cleaner ones.
 */
const RISE = { clear: 2, least: 1.3 };
/** Under this share of its frame's strongest bin, −40 dB, a tile may hold only what leaks from that. */
const LEAKAGE_SHARE = 1e-4;
/** Under this share of a neighbouring bin, a tile holds the neighbour's frequency and not its own. */
const PEAK_SHARE = 0.6;
/**
 * Under this share of the next frame's power, a tile's sound is at the end of its window. The window's slope then makes
 * the capsules that hear it first seem louder.
 */
const CENTRED_SHARE = 0.15;

export interface Onsets {
  readonly binHz: number;
  /** One bin from each band that has any onset. */
  readonly bins: readonly number[];
  /** [band][tile][microphone][re, im] */
  readonly tiles: readonly (readonly Float32Array[])[];
}

export type Pieces = Pick<Excerpt, "pieces" | "frameLength" | "sampleRate" | "channelCount">;

/** A frame's spectra as the kernels lay them out, and their power [bin]. */
interface Frame {
  readonly values: Float32Array;
  readonly powers: Float32Array;
}

/** `nearBelowHz` is the top of the bass in which a distant sound has one level at all capsules. */
export function onsetsOf(excerpt: Pieces, topHz: number, nearBelowHz: number): Onsets {
  const { frameLength, sampleRate, channelCount } = excerpt;
  const binHz = sampleRate / frameLength;
  const [first, end] = [Math.ceil(LOWEST_HZ / binHz), Math.floor(topHz / binHz)];
  const tileOf = ({ values }: Frame, bin: number): Float32Array => {
    const first = 2 * channelCount * (bin - (bin % LANES)) + (bin % LANES);
    const tile = new Float32Array(2 * channelCount);
    for (let at = 0; at < tile.length; at++) tile[at] = values[first + LANES * at];
    return tile;
  };
  const rising = Array.from({ length: end }, (): { rise: number; frame: Frame }[] => []);
  const pieces = framesOf(excerpt, end + 1);
  const bass = Array.from({ length: Math.floor(nearBelowHz / binHz) + 1 - first }, (_, index) => first + index);
  const nearness = pieces.map((frames) =>
    isNearVoice(frames.flatMap((frame) => bass.map((bin) => tileOf(frame, bin)))),
  );
  for (const frames of pieces.filter((_, index) => !nearness[index])) {
    const before = new Float32Array(end);
    for (const [index, frame] of frames.slice(0, -1).entries()) {
      const { powers } = frame;
      const leakage = LEAKAGE_SHARE * Math.max(...powers.subarray(first));
      for (let bin = first; bin < end; bin++) {
        const power = powers[bin];
        const rise = power / (before[bin] / index + leakage);
        before[bin] += power;
        if (power < CENTRED_SHARE * frames[index + 1].powers[bin]) continue;
        if (rise > RISE.least && power > PEAK_SHARE * Math.max(powers[bin - 1], powers[bin + 1])) {
          rising[bin].push({ rise, frame });
        }
      }
    }
  }

  const clear = rising.map((tiles) => tiles.filter(({ rise }) => rise > RISE.clear));
  const hasEnough = clear.filter(({ length }) => length > 0).length >= Math.min(BANDS, (end - first) / 2);
  const best = (hasEnough ? clear : rising).map((tiles) =>
    tiles.sort((a, b) => b.rise - a.rise).slice(0, TILES_PER_BAND),
  );
  const worth = best.map((tiles) => tiles.reduce((sum, { rise }) => sum + Math.log(rise), 0));
  const bins: number[] = [];
  for (let band = 1, from = first; from < end; band++) {
    const to = Math.max(from + 1, Math.round(first + (end - first) * (band / BANDS) ** BAND_CURVE));
    const most = Math.max(...worth.slice(from, to));
    if (most > 0) bins.push(worth.indexOf(most, from));
    from = to;
  }
  return { binHz, bins, tiles: bins.map((bin) => best[bin].map(({ frame }) => tileOf(frame, bin))) };
}

/** [piece][frame], in the first `bins` bins. */
function framesOf(excerpt: Pieces, bins: number): Frame[][] {
  const { pieces, frameLength, channelCount } = excerpt;
  return withWorkspace((workspace) => {
    const writeFrame = createFramer(excerpt, workspace);
    const spectra = workspace.matrices(frameLength / 2 + 1, channelCount);
    const [kept, powers] = [spectra.binRange(0, bins), workspace.reals(bins)];
    return pieces.map((piece) =>
      Array.from({ length: frameCountOf(piece, frameLength) }, (_, frame) => {
        writeFrame(spectra, piece, frame);
        rowEnergies(powers, kept.transposed);
        return { values: floatsOf(kept).slice(), powers: floatsOf(powers).slice(0, bins) };
      }),
    );
  });
}
