// What the network is told of each tile. The twin of `training/features.py`. A beam's share of a tile is the paper's
// directional feature, with all pairs of microphones; the energies under four loadings stand for its covariance.
import { add, assign, atLeast, copy, divide, subtract, sumRows, times } from "../kernels/elementwise.js";
import { blurBins } from "../kernels/gather.js";
import { eighthPower, logarithm } from "../kernels/network.js";
import { multiply, rowEnergies } from "../kernels/product.js";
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
  const [whitening, beamWeights] = [tables.whitening, tables.beams].map((table) => workspace.load(table));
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
  const [own, near] = [evidence.column(1), evidence.column(3)];
  const directions = [evidence, maps.logarithms] as const;

  const beams = workspace.matrices(bins, loudspeakers);
  const modePowers = workspace.reals(bins, microphoneCount);
  const energies = workspace.reals(bins, weightings.rows);
  const [energy, beamEnergy] = [0, BEAM_LOADING].map((row) => energies.rowRange(row, 1));
  const loadedEnergies = energies.rowRange(1, 3);
  const [newest, sharp] = [0, 1].map(() => workspace.reals(bins, loudspeakers));
  const [nearTotal, voteWeight] = [0, 1].map(() => workspace.reals(bins));
  const onset = levels.rowRange(0, 1);
  const measureLevels = createLevelMeter(energy, levels, workspace);

  /** How like a plane wave a pattern of shares is, and how it agrees with the maps. */
  const compare = (shares: Reals, out: readonly Reals[]): void => {
    eighthPower(sharp, shares);
    sumRows(out[0], sharp.transposed);
    divide(out[0], out[0], breadth);
    sumRows(out[1], shares.transposed, maps.slow.transposed);
    sumRows(out[2], shares.transposed, maps.fast.transposed);
    sumRows(out[3], sharp.transposed, maps.slow.transposed);
  };
  const writePeaks = (out: Reals, shares: Reals): void => {
    subtract(out, CEILING, shares);
    logarithm(out, out);
    times(out, out, -1);
  };

  const served = past.map(({ spectra, modes }): Features => ({ tile, directions, spectra, modes }));
  let slot = 0;
  return (spectra) => {
    slot = (slot + 1) % TAPER.length;
    const servedSlot = (slot - FRAMES_AHEAD + TAPER.length) % TAPER.length;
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

    multiply(beams, beamWeights, modes);
    rowEnergies(beamPowers.column(slot), beams);
    assign(totals.column(slot), beamEnergy);
    divide(newest, beamPowers.column(slot), beamEnergy);
    atLeast(nearTotal, totals.column(servedSlot), TINY);
    divide(own, beamPowers.column(servedSlot), nearTotal);
    sumRows(near, beamPowers, tapers[slot]);
    sumRows(nearTotal, totals, tapers[slot]);
    divide(near, near, nearTotal);

    times(voteWeight, onset, onset);
    divide(voteWeight, voteWeight, breadth);
    eighthPower(sharp, newest);
    times(sharp, sharp, voteWeight);
    maps.count(sharp);
    compare(newest, agreements[0]);
    compare(own, agreements[1]);
    compare(near, agreements[2]);
    assign(sharpness, maps.sharpness);
    writePeaks(evidence.column(0), own);
    writePeaks(evidence.column(2), near);
    return served[servedSlot];
  };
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
