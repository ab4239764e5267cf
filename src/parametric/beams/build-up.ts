// A line or an upright board is drawn in free air, but is usually the face of a camera, a laptop or a phone. Such a body
// raises the treble of what it faces at all microphones alike, which no comparison between them can show. So that rise is
// assumed as far as the device is heard to depart from its drawing.
import { isMeasured, type MicrophoneArray } from "../../array/microphone-array.js";
import { regionOf } from "../../array/region.js";
import { add, times } from "../../kernels/elementwise.js";
import { createBinPicker } from "../../kernels/gather.js";
import type { Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { dot, type Vector } from "../../math/direction.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { Directions } from "../locate/directions.js";
import { bandOfEachBin } from "../tiling.js";

/** The power that is added from straight ahead, and where half of that is reached: about as on a sphere 4 cm across. */
const RISE = { power: 1.1, halfHz: 2400 };
/** The departure that a hall gives a right drawing by chance, and the one that proves a body. */
const DEPARTURE = { chance: 0.25, proof: 0.5 };
/** How fast the belief in a body comes and goes. Faster is heard as a change of colour. */
const BELIEF_SECONDS = { rising: 0.03, falling: 10 };

/** The unit vector that a body would face, for an array that may be on one. */
export function faceOf(array: MicrophoneArray): Vector | undefined {
  if (isMeasured(array) || array.sphereRadius !== undefined) return undefined;
  const facing = regionOf(array)?.facing;
  return facing && Math.abs(facing[2]) < Math.SQRT1_2 ? facing : undefined;
}

/**
 * Gives the function that multiplies the squared lengths [source × 1] of the candidates' steering vectors by the rise.
 */
export function createBuildUp(
  { face, tiling, mostSources }: ParametricDesign,
  { misfit, sinceSearch }: WhitenedCovariance,
  workspace: Workspace,
): ((powers: Reals, directions: Directions) => void) | undefined {
  if (!face) return undefined;
  const { analysedBins, bandEdges, binHz } = tiling;
  const rise = workspace
    .reals(analysedBins)
    .assign((bin) => RISE.power * (1 - 1 / (1 + ((bin * binHz) / RISE.halfHz) ** 2)));
  const spread = createBinPicker(bandOfEachBin(tiling), workspace);
  const shares = workspace.reals(bandEdges.length - 1, mostSources);
  const gains = workspace.reals(analysedBins, mostSources);
  const belief = new Float64Array(1);
  return (powers, { counts, vectors }) => {
    const proven = Math.max(
      0,
      Math.min(1, (misfit.departure - DEPARTURE.chance) / (DEPARTURE.proof - DEPARTURE.chance)),
    );
    const seconds = proven > belief[0] ? BELIEF_SECONDS.rising : BELIEF_SECONDS.falling;
    belief[0] += (1 - Math.exp(-sinceSearch.seconds / seconds)) * (proven - belief[0]);
    for (let band = 0; band < counts.length; band++) {
      for (let source = 0; source < counts[band]; source++) {
        shares.set(belief[0] * Math.max(0, dot(vectors[band][source], face)), band, source);
      }
    }
    spread(gains, shares);
    times(gains, gains, rise);
    add(gains, gains, 1);
    times(powers, powers, gains);
  };
}
