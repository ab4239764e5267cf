// The last guard of the level. Whatever the array's model made of the sound, the output can only spend energy that the
// microphones heard. The sound of a model that fits stays far below it, and passes untouched.

import {
  add,
  addScaled,
  assign,
  atLeast,
  atMost,
  attenuate,
  copy,
  divide,
  squareRoot,
  subtract,
  sumRows,
  times,
} from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { rowEnergies } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import { highestOrderEnergy } from "../../kernels/waves.js";
import type { Workspace } from "../../kernels/workspace.js";
import { channelCountOf } from "../../math/harmonics.js";
import type { History } from "../covariance/history.js";
import { TINY } from "../settings.js";
import { edgesOf, type Tiling } from "../tiling.js";
import type { FallbackDesign } from "./fallback.js";
import type { Balance } from "./mixer.js";

/** How far an order's energy may pass the loudest microphone's: 10 dB, which leaves 2 dB for leakage between bins. */
const HEADROOM = 10;
/** How long energy that was not spent stays at hand. Shorter cuts decorrelated tails, and longer lets bursts through. */
const SAVED_SECONDS = 0.1;
/** The loudest microphone is judged over this time and this ratio of frequencies. Less takes chance for loudness. */
const LOUDEST = { seconds: 1, ratio: 1.4, everyFrames: 4 };

/** What the ceiling needs to know of a design. */
interface Guarded {
  readonly order: number;
  readonly microphoneCount: number;
  readonly tiling: Pick<Tiling, "hop" | "hopSeconds">;
  readonly fallback?: FallbackDesign;
}

/**
 * Gives the function that turns `encoded` down. In each bin, the energy that has left in any one
 * order is never more than HEADROOM times what has come in at the loudest microphone, times any gain in `balance`.
 * Stems are judged by their sum, so that they still add up to the mix.
 */
export function createCeiling(
  design: Guarded,
  balance: Balance,
  history: Pick<History, "spectraAt">,
  encoded: Matrices,
  workspace: Workspace,
): () => void {
  const { bins } = encoded;
  const kept = Math.exp(-design.tiling.hopSeconds / SAVED_SECONDS);
  const loudestMicrophoneOf = createLoudestMicrophone(design, workspace);
  const loudestOrder = createLoudestOrder(design.order, encoded, workspace);
  const [earned, saved, spent, gain] = [0, 1, 2, 3].map(() => workspace.reals(bins));
  const headroom = workspace.scalar();
  let frame = 0;
  const earn = recorded(workspace, (spectra: Matrices, judges: boolean) => {
    times(earned, loudestMicrophoneOf(spectra, judges), headroom);
    add(saved, saved, earned);
  });
  const hear = (offset: number): void => {
    headroom.value = HEADROOM * Math.max(1, balance.sources, balance.ambience) ** 2;
    earn(history.spectraAt(offset), frame++ % LOUDEST.everyFrames === 0);
  };
  // A fallback's filters ring before a sound arrives, so the microphones are then heard as far ahead as they reach.
  const lead = (design.fallback?.filters.delay ?? 0) / design.tiling.hop;
  for (let offset = 0; offset < lead; offset++) hear(offset);
  times(saved, saved, kept);
  const spend = recorded(workspace, () => {
    const made = loudestOrder();
    atMost(spent, made, saved);
    subtract(saved, saved, spent);
    // Keeps the savings from decaying into denormals, and forgets an overflow.
    atLeast(saved, saved, TINY);
    times(saved, saved, kept);
    divide(gain, spent, made);
    atMost(gain, gain, 1);
    squareRoot(gain, gain);
    attenuate(encoded, gain);
  });
  return () => {
    hear(lead);
    spend();
  };
}

/** Gives the energy [1 × 1] of all microphones in a frame, times the share that the loudest one has had of late. That is renewed where it `judges`. */
function createLoudestMicrophone(
  { microphoneCount, tiling: { hop, hopSeconds } }: Guarded,
  workspace: Workspace,
): (spectra: Matrices, judges: boolean) => Reals {
  const bins = hop + 1;
  const kept = Math.exp((-LOUDEST.everyFrames * hopSeconds) / LOUDEST.seconds);
  const average = createBinAverager(edgesOf(bins, LOUDEST.ratio), workspace);
  const [now, recent] = [0, 1].map(() => workspace.reals(bins, microphoneCount));
  const each = Array.from({ length: microphoneCount }, (_, microphone) => recent.rowRange(microphone, 1));
  const [highest, total, share, energy] = [0, 1, 2, 3].map(() => workspace.reals(bins));
  return (spectra, judges) => {
    if (judges) {
      rowEnergies(now, spectra);
      average(now);
      times(recent, recent, kept);
      add(recent, recent, now);
      atLeast(recent, recent, TINY);
      assign(highest, 0);
      for (const power of each) atLeast(highest, power, highest);
      sumRows(total, recent.transposed);
      divide(share, highest, total);
      atMost(share, share, 1);
    }
    rowEnergies(energy, spectra.transposed);
    times(energy, energy, share);
    return energy;
  };
}

/** Gives the energy [1 × 1] of the loudest order. In SN3D each order of a field carries that of its W channel. */
function createLoudestOrder(order: number, encoded: Matrices, workspace: Workspace): () => Reals {
  const { bins, rows } = encoded;
  const channels = channelCountOf(order);
  const stems = rows > channels ? [0, channels].map((first) => encoded.rowRange(first, channels)) : undefined;
  const mix = stems ? workspace.matrices(bins, channels) : encoded;
  const highest = workspace.reals(bins);
  return () => {
    if (stems) {
      copy(mix, stems[0]);
      addScaled(mix, stems[1], 1);
    }
    highestOrderEnergy(highest, mix);
    return highest;
  };
}
