// Decorrelation by a fixed phase and a fixed delay for each signal.
import { scale } from "../kernels/elementwise.js";
import { multiply } from "../kernels/product.js";
import { LANES, type Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import type { Random } from "../math/random.js";

/** The delays' range, which falls with the root of frequency above the corner. Longer is smoother, but smears. */
const SPREAD = { longestSeconds: 0.08, cornerHz: 300, shortestSeconds: 0.064 };

/** Bins that no longer fit their neighbours partly cancel in overlap-add. This share of the power is left. */
const SURVIVING_POWER = 0.87;

export interface FrameTiming {
  readonly binHz: number;
  readonly hopSeconds: number;
}

/** Radians from bin to bin. Steeper decorrelates more, and wraps round in its frame. */
const STEEPEST_SLOPE = 0.4;

/** Turns each row of the matrices that make the signals by a phase that is random in each vector of bins. */
export function scramblePhases(matrices: Matrices, random: Random, workspace: Workspace): void {
  turnRows(matrices, workspace, () => {
    const angles = Array.from({ length: Math.ceil(matrices.bins / LANES) }, () => 2 * Math.PI * random.uniform());
    return { gain: SURVIVING_POWER ** -0.5, angleAt: (bin) => angles[Math.floor(bin / LANES)] };
  });
}

/** Turns each row by a random phase and a short random delay, which leave a partial whole. */
export function windPhases(matrices: Matrices, random: Random, workspace: Workspace): void {
  turnRows(matrices, workspace, () => {
    const start = 2 * Math.PI * random.uniform();
    const slope = STEEPEST_SLOPE * (2 * random.uniform() - 1);
    // Two sine windows that are shifted against each other add up to the cosine of the shift.
    return { gain: 1 / Math.cos(slope / 2), angleAt: (bin) => start + slope * bin };
  });
}

function turnRows(
  matrices: Matrices,
  workspace: Workspace,
  nextTurn: () => { gain: number; angleAt: (bin: number) => number },
): void {
  const { bins, rows, columns } = matrices;
  const phase = workspace.matrices(bins, 1);
  const turned = workspace.matrices(bins, 1, columns);
  for (let row = 0; row < rows; row++) {
    const { gain, angleAt } = nextTurn();
    const { floats } = workspace.heap;
    for (let bin = 0; bin < bins; bin++) {
      const angle = angleAt(bin);
      const at = phase.indexOf(bin);
      floats[at] = Math.cos(angle);
      floats[at + LANES] = Math.sin(angle);
    }
    const target = matrices.rowRange(row, 1);
    multiply(turned, phase, target);
    scale(target, turned, gain);
  }
}

/** [vector of bins][row], asked for by each vector's first bin. */
export function tabulateDelays(bins: number, rows: number, delayOf: (bin: number, row: number) => number): number[] {
  return Array.from({ length: Math.ceil(bins / LANES) * rows }, (_, index) =>
    delayOf(LANES * Math.floor(index / rows), index % rows),
  );
}

/** Delays of one frame or more. Neighbouring rows never share one, so they are uncorrelated. */
export function scatterDelays(bins: number, timing: FrameTiming, random: Random): (bin: number, row: number) => number {
  const { longestSeconds, cornerHz, shortestSeconds } = SPREAD;
  const offsets = Array.from({ length: Math.ceil(bins / LANES) }, random.uniform);
  return (bin, row) => {
    const seconds = longestSeconds * Math.sqrt(cornerHz / Math.max(bin * timing.binHz, cornerHz));
    const choices = Math.max(1, Math.round(Math.max(seconds, shortestSeconds) / timing.hopSeconds));
    return 1 + ((row + Math.floor(offsets[bin / LANES] * choices)) % choices);
  };
}
