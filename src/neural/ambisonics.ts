// Stage II of Qiao et al. The network sharpens the loudspeakers' pattern, sets the gains of each order and of
// the fill, and blends the first microphone into W. The twin of `training/network.py`.

import { BLOCK_BINS, type Block, blocksOf } from "../kernels/blocks.js";
import { add, addScaled, assign, divide, scale, subtract, sumRows, times } from "../kernels/elementwise.js";
import { recorded } from "../kernels/memory/recording.js";
import { exponential, tanh } from "../kernels/network.js";
import { multiply, multiplyReal, rowEnergies } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { TINY } from "../parametric/settings.js";
import { type NeuralDesign, WIDTH } from "./design.js";
import { createFill } from "./fill.js";
import { denseNamed } from "./layers.js";
import type { Loudspeakers } from "./loudspeakers.js";

/** The largest logarithms of an order's gain, and of a loudspeaker's. */
const REACH = { order: 1.5, loudspeaker: 2 };

/** Gives [SN3D channel × 1] in all bins, reused. Above the band, the least-squares encoder takes over. */
export function createAmbisonics(
  { order, tables, tiling: { bandBins: bins, hop }, weights }: NeuralDesign,
  workspace: Workspace,
): (loudspeakers: Loudspeakers, spectra: Matrices) => Matrices {
  const { harmonics: table } = tables;
  const [channels, count] = [table.length, table[0].length];
  const harmonics = workspace.constants(channels, count, (channel, loudspeaker) => table[channel][loudspeaker]);
  const [gather, mix] = (["gather", "mix"] as const).map((name) => denseNamed(name, weights, workspace));
  const trainedOrders = (weights["mix.bias"].length - 3) / 2;
  const settings = workspace.reals(bins, weights["mix.bias"].length);
  const gains = settings.rowRange(0, 2 * trainedOrders);
  const [sharpening, blend, filling] = [0, 1, 2].map((row) => settings.rowRange(gains.rows + row, 1));
  const rest = workspace.reals(bins);
  const encoded = workspace.matrices(hop + 1, channels);
  const band = encoded.binRange(0, bins);
  const addFill = createFill(workspace.load(tables.fill), band, workspace);
  const linear = workspace.load(tables.linear);
  const spareReals = [WIDTH.memory + 3, WIDTH.mixing, count, 1, 1].map((rows) => workspace.reals(BLOCK_BINS, rows));
  const spareMatrices = [1, count].map((rows) => workspace.matrices(BLOCK_BINS, rows));

  /** Sets the block's settings, and encodes its sharpened loudspeakers. */
  const sharpen = ({ part, spare }: Block, { state, shares, signals, ambience }: Loudspeakers): void => {
    const [told, gathered, pattern, total, ambientEnergy] = spareReals.map(spare);
    const [sum, sharpened] = spareMatrices.map(spare);
    const [focus, agreement, directShare] = [0, 1, 2].map((row) => told.rowRange(WIDTH.memory + row, 1));
    rowEnergies(pattern, part(signals));
    add(pattern, pattern, TINY);
    sumRows(total, pattern.transposed);
    divide(total, 1, total);
    times(pattern, pattern, total);
    assign(told.rowRange(0, WIDTH.memory), part(state));
    sumRows(focus, pattern.transposed, pattern.transposed);
    sumRows(agreement, pattern.transposed, part(shares).transposed);
    sumRows(sum.real, part(signals).real.transposed);
    sumRows(sum.imaginary, part(signals).imaginary.transposed);
    rowEnergies(directShare, sum);
    add(directShare, directShare, TINY);
    rowEnergies(ambientEnergy, part(ambience).rowRange(0, 1));
    add(ambientEnergy, ambientEnergy, TINY);
    add(total, directShare, ambientEnergy);
    divide(directShare, directShare, total);
    gather(gathered, told);
    tanh(gathered, gathered);
    mix(part(settings), gathered);
    tanh(part(settings), part(settings));

    times(total, part(sharpening), REACH.loudspeaker);
    subtract(pattern, pattern, focus);
    times(pattern, pattern, total);
    exponential(pattern, pattern);
    scale(sharpened, part(signals), pattern);
    multiplyReal(part(band), harmonics, sharpened);
  };
  const encode = recorded(workspace, (loudspeakers: Loudspeakers) => {
    for (const block of blocksOf(bins)) sharpen(block, loudspeakers);
    times(gains, gains, REACH.order);
    exponential(gains, gains);
    for (let n = 0; n <= order; n++) {
      const [out, ambience] = [band, loudspeakers.ambience].map((all) => all.rowRange(n * n, 2 * n + 1));
      scale(out, out, gains.rowRange(n, 1));
      addScaled(out, ambience, gains.rowRange(trainedOrders + n, 1));
    }
    add(filling, filling, 1);
  });
  const addMicrophones = recorded(workspace, (spectra: Matrices) => {
    const omni = band.rowRange(0, 1);
    subtract(rest, 1, blend);
    scale(omni, omni, rest);
    addScaled(omni, spectra.rowRange(0, 1), blend);
    const above = (matrices: Matrices): Matrices => matrices.binRange(bins, hop + 1 - bins);
    multiply(above(encoded), above(linear), above(spectra));
  });

  return (loudspeakers, spectra) => {
    encode(loudspeakers);
    addFill(loudspeakers.residual, filling);
    addMicrophones(spectra);
    return encoded;
  };
}
