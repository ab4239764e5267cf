// Verdicts on an unmarked recording. Each stays silent where the sound could be either kind.
import type { MicrophoneArray } from "../../array/microphone-array.js";
import type { Excerpt } from "../excerpt.js";
import { commonShareAt, takesBFormat } from "./common-share.js";
import { type KindCues, kindCuesOf } from "./kind-cues.js";

/** Common shares. Tetrahedral cardioids have 0.75 in any scene, and unequal gains take a little from that. */
const COMMON = { leastOfCapsules: 0.66, mostOfBFormat: 0.58, leastOfOmnis: 0.88 };
/** The dipole ratios of the definitions. */
const RATIO = { ambix: 1, fuma: 2, n3d: 3 };
/** The range around them that real microphones, encoders and rooms give. */
const RATIOS = { least: 0.45, mostOfAmbix: 1.5, most: 3.6 };
/** How near a ratio must be to a definition's, and how even over frequency. Tones in a room scatter it. */
const EXACT = { tolerance: 0.1, spread: 1.4 };
const ROUGH = { tolerance: 0.3, spread: 1.6 };
/** The coherence from which channels are more than unrelated hiss or wind. */
const LEAST_COHERENCE = 0.15;
/** One source without differences of time, which capsules that stand apart cannot give. */
const PANNED = { quadrature: 0.04, purity: 0.62 };
/** The quadrature up to which channels may be coincident, and from which differences of time are beyond doubt. */
const QUADRATURE = { mostOfCoincident: 0.15, leastOfSpaced: 0.2 };
/** An array whose common share falls by `drop` between these frequencies has capsules that stand apart. */
const SPACING = { fromHz: 300, toHz: 6000, drop: 0.05 };

/** Whether a recording that is given as the signals of `array` is more likely B-format. */
export function soundsLikeBFormat(excerpt: Excerpt, array: MicrophoneArray): boolean {
  const { channelCount } = excerpt;
  if (channelCount < 4 || !Number.isInteger(Math.sqrt(channelCount))) return false;
  const cues = kindCuesOf(excerpt, (hz) => commonShareAt(array, hz) > COMMON.leastOfCapsules);
  if (!cues || cues.hasTriplet || cues.dipoleRatio < RATIOS.least || cues.dipoleRatio > RATIOS.most) return false;
  if (takesBFormat(array)) return false;
  const { commonShare, mendedShare, dipoleSpread } = cues;
  if (mendedShare >= COMMON.mostOfBFormat) {
    const isSpaced = commonShareAt(array, SPACING.toHz) < commonShareAt(array, SPACING.fromHz) - SPACING.drop;
    if (!isSpaced || commonShare >= COMMON.leastOfOmnis || dipoleSpread >= EXACT.spread) return false;
    // Omnis have no differences of time for a source on their axis, and with a dead one they would pass for FuMa.
    return isPanned(cues) && (mendedShare < COMMON.leastOfOmnis || hasRatio(cues, RATIO.ambix, EXACT));
  }
  // Wind takes from the common share too, but leaves the differences of time in the treble, and equal levels.
  const hasLevels = hasRatio(cues, RATIO.ambix, ROUGH) || hasRatio(cues, RATIO.fuma, EXACT);
  return isCoincident(cues) || hasLevels;
}

/** What a recording that is given as AmbiX more likely is, if anything. It has four channels or more. */
export function soundsUnlikeAmbix(excerpt: Excerpt): "capsules" | "fuma" | "n3d" | undefined {
  const cues = kindCuesOf(excerpt);
  if (!cues) return undefined;
  const { dipoleRatio, commonShare, hasTriplet, quadrature } = cues;
  if (commonShare > COMMON.leastOfCapsules && !isPanned(cues)) {
    const fitsAmbix = dipoleRatio > RATIOS.least && dipoleRatio < RATIOS.mostOfAmbix;
    return !fitsAmbix || (quadrature() ?? 0) > QUADRATURE.leastOfSpaced ? "capsules" : undefined;
  }
  if (hasTriplet && commonShare > COMMON.leastOfOmnis) return hasRatio(cues, RATIO.n3d, ROUGH) ? "capsules" : undefined;
  if (hasRatio(cues, RATIO.fuma, EXACT)) return "fuma";
  // Unrelated channels of one level have the ratio of N3D.
  return isCoincident(cues) && hasRatio(cues, RATIO.n3d, EXACT) ? "n3d" : undefined;
}

/** In the bass and in the treble. */
function hasRatio({ dipoleRatio, trebleRatio, dipoleSpread }: KindCues, ratio: number, limits: typeof EXACT): boolean {
  const isNear = (found: number): boolean => Math.abs(found / ratio - 1) < limits.tolerance;
  return isNear(dipoleRatio) && isNear(trebleRatio() ?? 0) && dipoleSpread < limits.spread;
}

function isPanned({ quadrature, purity }: KindCues): boolean {
  return (quadrature() ?? 1) < PANNED.quadrature && (purity() ?? 0) > PANNED.purity;
}

function isCoincident({ quadrature, coherence }: KindCues): boolean {
  return (quadrature() ?? 1) < QUADRATURE.mostOfCoincident && coherence > LEAST_COHERENCE;
}
