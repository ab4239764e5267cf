// What the network is told of each tile. The twin of `training/features.py`. A beam's share of a tile is the paper's
// directional feature, with all pairs of microphones; the energies under four loadings stand for its covariance.

import { BLOCK_BINS, type Block, blocksOf } from "../kernels/blocks.js";
import { add, assign, atLeast, copy, divide, subtract, sumRows, times } from "../kernels/elementwise.js";
import { blurBins } from "../kernels/gather.js";
import { recorded } from "../kernels/memory/recording.js";
import { eighthPower, logarithm } from "../kernels/network.js";
import { multiply, rowEnergies } from "../kernels/product.js";
import { loadTable } from "../kernels/tables/shared.js";
import type { Matrices, Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { TINY } from "../parametric/settings.js";
import { DIRECTION_FEATURES, FRAMES_AHEAD, type NeuralDesign, TILE_FEATURES } from "./design.js";
import { createOnsetMaps } from "./onset-maps.js";
import { BEAM_LOADING } from "./tables.js";

/** The weights of the frames around the one that is served. */
const TAPER = [1, 2, 3, 2, 1];
/** What each frame keeps of the near and the far past's energy, and how much each counts against the present. */
const PAST = { kept: [0.7, 0.95], weights: [0.9, 0.05] };
/** A share counts as −ln(CEILING − share), as in MUSIC. */
const CEILING = 1.02;

/** For the frame that came FRAMES_AHEAD before the newest. */
export interface Features {
  /** [TILE_FEATURES × 1]: none depends on the level, or on the direction from which the scene is heard. */
  readonly tile: Reals;
  /** [loudspeaker × feature]: evidence that sound comes from there, from the tile and then from the maps of all bins. */
  readonly directions: readonly [own: Reals, shared: Reals];
  /** [mode × 1] */
  readonly modes: Matrices;
  /** [microphone × 1], in all bins. */
  readonly spectra: Matrices;
}

/** Takes the newest spectra. The result is reused. */
export function createFeatures(design: NeuralDesign, workspace: Workspace): (newest: Matrices) => Features {
  const { microphoneCount, tables, tiling } = design;
  const bins = tiling.bandBins;
  const loudspeakers = tables.neighbours.length;
  const [whitening, beamWeights] = [loadTable(tables.whitening, workspace), loadTable(tables.beams, workspace)];
  const [weightings, breadth] = [tables.weightings, tables.breadth].map((table) => workspace.loadReals(table));
  const maps = createOnsetMaps(design, workspace);
  const past = TAPER.map(() => ({
    spectra: workspace.matrices(tiling.hop + 1, microphoneCount),
    modes: workspace.matrices(bins, microphoneCount),
    onset: workspace.reals(bins),
  }));
  const beamPowers = workspace.reals(bins, TAPER.length, loudspeakers).transposed;
  const totals = workspace.reals(bins, 1, TAPER.length);
  /** [newest slot]: the taper over the ring. */
  const tapers = TAPER.map((_, newest) =>
    workspace.constants(1, TAPER.length, (_, slot) => TAPER[(newest - slot + TAPER.length) % TAPER.length]),
  );

  const tile = workspace.reals(bins, TILE_FEATURES);
  let taken = 0;
  const take = (rows: number): Reals => {
    taken += rows;
    return tile.rowRange(taken - rows, rows);
  };
  const [ratios, levels, servedOnset] = [take(3), take(3), take(1)];
  const agreements = [0, 1, 2].map(() => [take(1), take(1), take(1), take(1)]);
  const sharpness = take(2);
  assign(take(3), workspace.loadReals(tables.places));
  const evidence = workspace.reals(bins, DIRECTION_FEATURES - maps.logarithms.columns, loudspeakers).transposed;
  const directions = [evidence, maps.logarithms] as const;

  const beams = workspace.matrices(BLOCK_BINS, loudspeakers);
  const modePowers = workspace.reals(bins, microphoneCount);
  const energies = workspace.reals(bins, weightings.rows);
  const [energy, beamEnergy] = [0, BEAM_LOADING].map((row) => energies.rowRange(row, 1));
  const loadedEnergies = energies.rowRange(1, 3);
  const spares = [0, 1].map(() => workspace.reals(BLOCK_BINS, loudspeakers));
  const votes = workspace.reals(bins, loudspeakers);
  const voteWeight = workspace.reals(bins);
  /** [3 × 1]: one over the energy of the newest frame, of the one that is served, and of those around it. */
  const inverses = workspace.reals(bins, 3);
  const [overNewest, overOwn, overNear] = [0, 1, 2].map((row) => inverses.rowRange(row, 1));
  const onset = levels.rowRange(0, 1);
  const measureLevels = createLevelMeter(energy, levels, workspace);

  const vote = ({ part, spare }: Block, slot: number): void => {
    const [powers, out] = [part(beamPowers).column(slot), part(votes)];
    multiply(spare(beams), part(beamWeights), part(past[slot].modes));
    rowEnergies(powers, spare(beams));
    times(out, powers, part(overNewest));
    eighthPower(out, out);
    times(out, out, part(voteWeight));
  };
  const describe = ({ part, spare }: Block, slot: number): void => {
    const [newest, sharp] = spares.map(spare);
    const [powers, out] = [beamPowers, evidence].map(part);
    const [own, near] = [out.column(1), out.column(3)];
    times(newest, powers.column(slot), part(overNewest));
    times(own, powers.column(servedAt(slot)), part(overOwn));
    sumRows(near, powers, tapers[slot]);
    times(near, near, part(overNear));
    writePeaks(out.column(0), own);
    writePeaks(out.column(2), near);
    // How like a plane wave each pattern of shares is, and how it agrees with the maps.
    for (const [index, shares] of [newest, own, near].entries()) {
      const sums = agreements[index].map(part);
      eighthPower(sharp, shares);
      sumRows(sums[0], sharp.transposed);
      divide(sums[0], sums[0], part(breadth));
      sumRows(sums[1], shares.transposed, maps.slow.transposed);
      sumRows(sums[2], shares.transposed, maps.fast.transposed);
      sumRows(sums[3], sharp.transposed, maps.slow.transposed);
    }
  };

  const hear = recorded(workspace, (spectra: Matrices, slot: number) => {
    const servedSlot = servedAt(slot);
    const { modes } = past[slot];
    copy(past[slot].spectra, spectra);
    multiply(modes, whitening, spectra);
    rowEnergies(modePowers, modes);
    sumRows(energies, weightings, modePowers.transposed);
    add(energies, energies, TINY);
    divide(ratios, loadedEnergies, energy);
    logarithm(ratios, ratios);
    times(ratios, ratios, 0.5);
    measureLevels();
    assign(past[slot].onset, onset);
    assign(servedOnset, past[servedSlot].onset);

    assign(totals.column(slot), beamEnergy);
    assign(overNewest, beamEnergy);
    atLeast(overOwn, totals.column(servedSlot), TINY);
    sumRows(overNear, totals, tapers[slot]);
    divide(inverses, 1, inverses);
    times(voteWeight, onset, onset);
    divide(voteWeight, voteWeight, breadth);
    for (const block of blocksOf(bins)) vote(block, slot);
    maps.count(votes);
    assign(sharpness, maps.sharpness);
    for (const block of blocksOf(bins)) describe(block, slot);
  });

  const served = past.map(({ spectra, modes }): Features => ({ tile, directions, spectra, modes }));
  let newestSlot = 0;
  return (spectra) => {
    newestSlot = (newestSlot + 1) % TAPER.length;
    hear(spectra, newestSlot);
    return served[servedAt(newestSlot)];
  };
}

function servedAt(newestSlot: number): number {
  return (newestSlot - FRAMES_AHEAD + TAPER.length) % TAPER.length;
}

function writePeaks(out: Reals, shares: Reals): void {
  subtract(out, CEILING, shares);
  logarithm(out, out);
  times(out, out, -1);
}

/** Sets `levels` [3 × 1]: how far `energy` stands out from the near past, the far past and the bins beside it. */
function createLevelMeter(energy: Reals, levels: Reals, workspace: Workspace): () => void {
  const [kept, weights] = [PAST.kept, PAST.weights].map((each) => workspace.constants(2, 1, (row) => each[row]));
  const pasts = workspace.reals(energy.bins, 2);
  const [againstPasts, beside] = [levels.rowRange(0, 2), levels.rowRange(2, 1)];
  return () => {
    times(againstPasts, pasts, weights);
    assign(beside, energy);
    blurBins(beside, 2);
    add(levels, levels, energy);
    divide(levels, energy, levels);
    times(pasts, pasts, kept);
    add(pasts, pasts, energy);
  };
}
