import type { Workspace } from "../../kernels/workspace.js";
import type { Tiling } from "../tiling.js";
import type { History } from "./history.js";
import { createOnsetDetector } from "./onsets.js";

/** The longest that a still scene goes without a search. Longer saves time, and keeps a poor direction for longer. */
const LONGEST_REST_SECONDS = 0.26;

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
  /** The next frame has a renewal, and the last search is recent enough for it. */
  mayRest: boolean;
  /** Set by the stage that extracts the sources, if they explain what is coming. */
  willRest: boolean;
}

/**
 * Takes the index of the frame being encoded. Directions are renewed at a steady pace, and
 * at once on an onset that the lookahead is too short to see coming. With no lookahead at all the stream is live,
 * so the search runs a frame early: no one block then bears both halves of the work. With enough lookahead to
 * see all sound coming, the search rests while the scene holds still and its candidates explain that sound.
 */
export function createRenewal(
  { probes, framesAhead, framesPerRenewal, renewsOnOnsets, allowsRests, hopSeconds }: Tiling,
  history: History,
  workspace: Workspace,
): (index: number) => Renewal {
  const isOnset = renewsOnOnsets ? createOnsetDetector(probes, history.frames.rows, workspace) : undefined;
  const lead = isOnset && framesAhead === 0 ? 1 : 0;
  const mostRests = allowsRests ? Math.floor(LONGEST_REST_SECONDS / (framesPerRenewal * hopSeconds)) - 1 : 0;
  const renewal = { searched: false, renewed: false, rested: false, isStill: false, mayRest: false, willRest: false };
  let due = 0;
  let restsLeft = 0;
  return (index) => {
    // A stream that is built gradually starts later than at 0.
    const isFirst = due === 0 && index >= 0;
    const sudden = (isOnset?.(history.spectraAt(framesAhead)) && index > 0) || isFirst;
    renewal.renewed = sudden || index === due;
    renewal.rested = renewal.renewed && renewal.willRest;
    renewal.searched = (sudden || index === due - lead) && !renewal.rested;
    if (renewal.renewed) {
      due = index + framesPerRenewal;
      restsLeft = renewal.rested ? restsLeft - 1 : mostRests;
    }
    renewal.willRest = false;
    renewal.mayRest = index + 1 === due && restsLeft > 0;
    return renewal;
  };
}
