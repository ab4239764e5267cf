// Picks the tiles that a device is learnt from. Where the power has just risen, the direct sound is ahead of its
// echoes. A hum, a held note and DC never rise, so they are never picked.
import { createFourier } from "../../kernels/audio/fourier.js";
import { LANES } from "../../kernels/view.js";
import { withWorkspace } from "../../kernels/workspace.js";
import type { AudioBlock } from "../../signal/audio-block.js";
import type { Excerpt } from "../excerpt.js";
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

/** A frame's spectra [bin][microphone][re, im], and their power [bin]. */
interface Frame {
  readonly values: Float32Array;
  readonly powers: Float32Array;
}

/** `nearBelowHz` is the top of the bass in which a distant sound has one level at all capsules. */
export function onsetsOf(excerpt: Pieces, topHz: number, nearBelowHz: number): Onsets {
  const { frameLength, sampleRate, channelCount } = excerpt;
  const binHz = sampleRate / frameLength;
  const [first, end] = [Math.ceil(LOWEST_HZ / binHz), Math.floor(topHz / binHz)];
  const size = 2 * channelCount;
  const rising = Array.from({ length: end }, (): { rise: number; values: Float32Array }[] => []);
  const pieces = framesOf(excerpt, end + 1);
  const nearness = pieces.map((frames) =>
    isNearVoice(
      frames.flatMap(({ values }) =>
        Array.from({ length: Math.floor(nearBelowHz / binHz) + 1 - first }, (_, index) =>
          values.subarray((first + index) * size, (first + index + 1) * size),
        ),
      ),
    ),
  );
  for (const frames of pieces.filter((_, index) => !nearness[index])) {
    const before = new Float32Array(end);
    for (const [index, { values, powers }] of frames.slice(0, -1).entries()) {
      const leakage = LEAKAGE_SHARE * Math.max(...powers.subarray(first));
      for (let bin = first; bin < end; bin++) {
        const power = powers[bin];
        const rise = power / (before[bin] / index + leakage);
        before[bin] += power;
        if (power < CENTRED_SHARE * frames[index + 1].powers[bin]) continue;
        if (rise > RISE.least && power > PEAK_SHARE * Math.max(powers[bin - 1], powers[bin + 1])) {
          rising[bin].push({ rise, values: values.subarray(bin * size, (bin + 1) * size) });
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
  return { binHz, bins, tiles: bins.map((bin) => best[bin].map(({ values }) => values)) };
}

/** [piece][frame]: Hann windows that overlap by half, in the first `bins` bins. */
function framesOf({ pieces, frameLength, channelCount }: Pieces, bins: number): Frame[][] {
  return withWorkspace((workspace) => {
    const hop = frameLength / 2;
    const window = Float32Array.from({ length: frameLength }, (_, n) => Math.sin((Math.PI * n) / frameLength) ** 2);
    const fourier = createFourier(window, workspace);
    const halves = workspace.floats(channelCount * frameLength).split(2);
    const spectra = workspace.matrices(hop + 1, channelCount);
    const { floats } = workspace.heap;
    const frameAt = (piece: AudioBlock, index: number): Frame => {
      for (let half = index === 0 ? 0 : index + 1; half < index + 2; half++) {
        for (let channel = 0; channel < channelCount; channel++) {
          halves[half % 2].values.set(piece[channel].subarray(half * hop, (half + 1) * hop), channel * hop);
        }
      }
      fourier.analyse(spectra, halves[index % 2], halves[1 - (index % 2)]);
      const values = new Float32Array(2 * channelCount * bins);
      const powers = new Float32Array(bins);
      for (let bin = 0, to = 0; bin < bins; bin++) {
        let power = 0;
        for (let channel = 0, at = spectra.indexOf(bin); channel < channelCount; channel++, at += 2 * LANES) {
          values[to++] = floats[at];
          values[to++] = floats[at + LANES];
          power += floats[at] * floats[at] + floats[at + LANES] * floats[at + LANES];
        }
        powers[bin] = power;
      }
      return { values, powers };
    };
    return pieces.map((piece) =>
      Array.from({ length: Math.floor(piece[0].length / hop) - 1 }, (_, index) => frameAt(piece, index)),
    );
  });
}
