// What the microphones cannot deliver of a diffuse field, made from an earlier frame of it. It stands for the paper's
// taps over time. The twin of `filled` in `training/network.py`.

import { add, addScaled, divide, inverseRoot, scale, squareRoot, sumRows, times } from "../kernels/elementwise.js";
import { recorded } from "../kernels/memory/recording.js";
import { multiply, rowEnergies } from "../kernels/product.js";
import type { Matrices, Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { matrixFunction, productOf, rootOfRest } from "../parametric/ambience/matrix-function.js";
import { TINY } from "../parametric/settings.js";

/** Frames this far apart do not overlap, so a diffuse field in them is unrelated. */
const DELAY_FRAMES = 2;
/** The channels' further delays lie within this of 0. More parts them lower down, and spreads sound over the frame. */
const MOST_SHIFT_SECONDS = 0.004;

/** A diffuse field, in whitened modes. */
export interface DiffuseModes {
  /** [N3D channel × mode]: V, the covariance of its Ambisonics with the modes. */
  readonly delivered: Matrices;
  /** [microphone × mode]: unitary. */
  readonly toMicrophones: Matrices;
  /** [mode × 1]: its power. */
  readonly shares: Reals;
  /** [channel][loudspeaker] */
  readonly harmonics: readonly (readonly number[])[];
}

/** [N3D channel × mode]: each channel takes one whitened microphone with a delay of its own, through (I − V Vᴴ)^½. */
export function designFill(
  { delivered, toMicrophones, shares, harmonics }: DiffuseModes,
  binHz: number,
  workspace: Workspace,
): Matrices {
  const { bins, rows: channels, columns: modes } = delivered;
  const picks = workspace.matrices(bins, channels, modes);
  // Mirrored loudspeakers thus mirror the fill too.
  const signs = harmonics.map((row) =>
    Math.sign(row.reduce((most, each) => (Math.abs(each) > Math.abs(most) ? each : most))),
  );
  const pickBy =
    (wave: (angle: number) => number) =>
    (bin: number, channel: number, microphone: number): number => {
      const seconds = MOST_SHIFT_SECONDS * (2 * ((channel * Math.SQRT2) % 1) - 1);
      return channel % modes === microphone ? signs[channel] * wave(-2 * Math.PI * bin * binHz * seconds) : 0;
    };
  picks.real.assign(pickBy(Math.cos));
  picks.imaginary.assign(pickBy(Math.sin));
  const signals = productOf(picks, toMicrophones, workspace);
  const gain = workspace.reals(bins);
  sumRows(gain, shares.transposed, 1 / modes);
  inverseRoot(gain, gain, TINY);
  scale(signals, signals, shares.transposed);
  scale(signals, signals, gain);
  const lacking = matrixFunction(productOf(delivered, delivered.adjoint, workspace), rootOfRest, workspace);
  return productOf(lacking, signals, workspace);
}

/**
 * Gives the function that adds `gain` [1 × 1] times the fill to `out`. It stops with the sound, since the earlier frame
 * is scaled by the root of the present one's share in the energy of both.
 */
export function createFill(
  table: Matrices,
  out: Matrices,
  workspace: Workspace,
): (residual: Matrices, gain: Reals) => void {
  const past = Array.from({ length: DELAY_FRAMES + 1 }, () => ({
    fill: workspace.matricesLike(out),
    energy: workspace.reals(out.bins),
  }));
  const envelope = workspace.reals(out.bins);
  const fill = recorded(workspace, (slot: number, residual: Matrices, gain: Reals) => {
    const [now, earlier] = [past[slot], past[(slot + 1) % past.length]];
    multiply(now.fill, table, residual);
    rowEnergies(now.energy, now.fill.transposed);
    add(now.energy, now.energy, TINY);
    add(envelope, now.energy, earlier.energy);
    divide(envelope, now.energy, envelope);
    squareRoot(envelope, envelope);
    times(envelope, envelope, gain);
    addScaled(out, earlier.fill, envelope);
  });
  let frame = 0;
  return (residual, gain) => fill(frame++ % past.length, residual, gain);
}
