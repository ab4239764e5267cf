import { add, exceeds, times } from "../../kernels/elementwise.js";
import { createBinAverager } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { rowEnergies } from "../../kernels/product.js";
import { LANES, type Matrices } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Tiling } from "../tiling.js";
import type { History } from "./history.js";

/** An onset is where this share of the probes rise to this many times their recent energy. Less costs time. */
const ONSET = { share: 0.2, rise: 5 };
/** A smaller share ends a rest, since a voice that joins another raises only the probes where it is the louder. */
const WAKING_SHARE = 0.1;
/** The share of that recent energy which each frame replaces. */
const UPTAKE = 0.4;

/** The longest that a still scene goes without a search. Longer saves time, and finds a soft new source later. */
const LONGEST_REST_SECONDS = 0.13;

/** What is to be done in one frame. */
export interface Renewal {
  /** Sources are counted and located. */
  searched: boolean;
  /** The directions that were found last are put to use. */
  renewed: boolean;
  /** They were put to use before, since this renewal goes without a search. */
  rested: boolean;
  /** Set by the stage that locates the sources, if it lets the search rest. */
  isStill: boolean;
}

/**
 * Takes the index of the frame being encoded. Directions are renewed at a steady pace, and
 * at once on an onset that the lookahead is too short to see coming. With no lookahead at all the stream is live,
 * so the search runs a frame early: no one block then bears both halves of the work. With enough lookahead to
 * see every onset coming, the search rests between onsets while the scene holds still.
 */
export function createRenewal(
  { probes, analysedBins, framesAhead, framesPerRenewal, onOnset, hopSeconds }: Tiling,
  history: History,
  workspace: Workspace,
): (index: number) => Renewal {
  const [renewsOnOnsets, mayRest] = [onOnset === "renew", onOnset === "wake"];
  const [energy, recent, risen] = [0, 1, 2].map(() => workspace.reals(analysedBins));
  const leastRisen = (renewsOnOnsets ? ONSET.share : WAKING_SHARE) * probes.length;
  const probed = workspace.reals(analysedBins);
  for (const bin of probes) probed.set(LANES * Math.ceil(analysedBins / LANES), bin);
  const average = createBinAverager([0, analysedBins], workspace);
  const countRisen = recorded(workspace, (spectra: Matrices) => {
    rowEnergies(energy, spectra.transposed);
    times(risen, recent, ONSET.rise);
    exceeds(risen, energy, risen);
    times(recent, recent, 1 - UPTAKE);
    times(energy, energy, UPTAKE);
    add(recent, recent, energy);
    times(risen, risen, probed);
    average(risen);
  });
  const isOnset = (spectra: Matrices): boolean => {
    countRisen(spectra);
    return Math.round(risen.get(0)) > leastRisen;
  };
  const lead = renewsOnOnsets && framesAhead === 0 ? 1 : 0;
  const mostRests = mayRest ? Math.floor(LONGEST_REST_SECONDS / (framesPerRenewal * hopSeconds)) - 1 : 0;
  const renewal = { searched: false, renewed: false, rested: false, isStill: false };
  let due = 0;
  let restsLeft = 0;
  return (index) => {
    // A stream that is built gradually starts later than at 0.
    const isFirst = due === 0 && index >= 0;
    const sudden = (renewsOnOnsets && isOnset(history.spectraAt(framesAhead)) && index > 0) || isFirst;
    if (mayRest && isOnset(history.spectraAt(framesPerRenewal))) restsLeft = 0;
    renewal.renewed = sudden || index === due;
    renewal.rested = renewal.renewed && renewal.isStill && restsLeft > 0;
    renewal.searched = (sudden || index === due - lead) && !renewal.rested;
    if (renewal.renewed) {
      due = index + framesPerRenewal;
      restsLeft = renewal.rested ? restsLeft - 1 : mostRests;
    }
    return renewal;
  };
}
