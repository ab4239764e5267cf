// Stage II of Qiao et al. The network sharpens the loudspeakers' pattern, sets the gains of each order and of
// the fill, and blends the first microphone into W. The twin of `training/network.py`.
import { add, addScaled, assign, divide, scale, subtract, sumRows, times } from "../kernels/elementwise.js";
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
  const omni = harmonics.rowRange(0, 1);
  const [gather, mix] = (["gather", "mix"] as const).map((name) => denseNamed(name, weights, workspace));
  const told = workspace.reals(bins, WIDTH.memory + 3);
  const remembered = told.rowRange(0, WIDTH.memory);
  const [focus, agreement, directShare] = [0, 1, 2].map((row) => told.rowRange(WIDTH.memory + row, 1));
  const gathered = workspace.reals(bins, WIDTH.mixing);
  const settings = workspace.reals(bins, weights["mix.bias"].length);
  const trainedOrders = (settings.rows - 3) / 2;
  const gains = settings.rowRange(0, 2 * trainedOrders);
  const [sharpening, blend, filling] = [0, 1, 2].map((row) => settings.rowRange(gains.rows + row, 1));
  const pattern = workspace.reals(bins, count);
  const [total, ambientEnergy, rest] = [0, 1, 2].map(() => workspace.reals(bins));
  const sum = workspace.matrices(bins, 1);
  const sharpened = workspace.matrices(bins, count);
  const encoded = workspace.matrices(hop + 1, channels);
  const band = encoded.binRange(0, bins);
  const addFill = createFill(workspace.load(tables.fill), band, workspace);
  const ofOrders = (matrices: Matrices): Matrices[] =>
    Array.from({ length: order + 1 }, (_, n) => matrices.rowRange(n * n, 2 * n + 1));
  const outOrders = ofOrders(band);
  const orderGains = outOrders.map((_, n) => [gains.rowRange(n, 1), gains.rowRange(trainedOrders + n, 1)]);
  const above = (matrices: Matrices): Matrices => matrices.binRange(bins, hop + 1 - bins);
  const [linear, linearOut] = [workspace.load(tables.linear), encoded].map(above);
  let ambientOrders: Matrices[] | undefined;
  const views = new Map<Matrices, readonly [first: Matrices, above: Matrices]>();

  return ({ state, shares, signals, ambience, residual }, spectra) => {
    ambientOrders ??= ofOrders(ambience);
    const view = views.get(spectra) ?? [spectra.rowRange(0, 1), above(spectra)];
    views.set(spectra, view);
    rowEnergies(pattern, signals);
    add(pattern, pattern, TINY);
    sumRows(total, pattern.transposed);
    divide(pattern, pattern, total);
    assign(remembered, state);
    sumRows(focus, pattern.transposed, pattern.transposed);
    sumRows(agreement, pattern.transposed, shares.transposed);
    multiplyReal(sum, omni, signals);
    rowEnergies(directShare, sum);
    add(directShare, directShare, TINY);
    rowEnergies(ambientEnergy, ambientOrders[0]);
    add(ambientEnergy, ambientEnergy, TINY);
    add(total, directShare, ambientEnergy);
    divide(directShare, directShare, total);
    gather(gathered, told);
    tanh(gathered, gathered);
    mix(settings, gathered);
    tanh(settings, settings);

    times(sharpening, sharpening, REACH.loudspeaker);
    subtract(pattern, pattern, focus);
    times(pattern, pattern, sharpening);
    exponential(pattern, pattern);
    scale(sharpened, signals, pattern);
    multiplyReal(band, harmonics, sharpened);
    times(gains, gains, REACH.order);
    exponential(gains, gains);
    for (let n = 0; n <= order; n++) {
      scale(outOrders[n], outOrders[n], orderGains[n][0]);
      addScaled(outOrders[n], ambientOrders[n], orderGains[n][1]);
    }
    add(filling, filling, 1);
    addFill(residual, filling);
    subtract(rest, 1, blend);
    scale(outOrders[0], outOrders[0], rest);
    addScaled(outOrders[0], view[0], blend);
    multiply(linearOut, linear, view[1]);
    return encoded;
  };
}
