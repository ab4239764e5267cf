import { add, atLeast, divide, inverseRoot, scale, sumRows } from "../../kernels/elementwise.js";
import { decompose } from "../../kernels/hermitian.js";
import { recorded } from "../../kernels/memory/recording.js";
import { multiply, rowEnergies } from "../../kernels/product.js";
import { type Batch, mapDistinctBins } from "../../kernels/tables/distinct.js";
import { loadTable, type StoredTable, storeTable } from "../../kernels/tables/shared.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import { type StoredMatrices, store, type Workspace } from "../../kernels/workspace.js";
import { TINY } from "../settings.js";
import type { Covariance } from "./covariance.js";

export interface WhiteningDesign {
  /** [microphone × microphone]: T = Λ^−½ Rᴴ of the loaded diffuse coherence (McCormack et al. 2022, eq 13). */
  readonly matrix: StoredTable;
  /** [microphone × 1]: the diagonal of T D Tᴴ. Near 1, or near 0 where the loading outweighs the field. */
  readonly diffuseShares: StoredMatrices;
  /** [microphone × 1]: Λ, the loaded eigenvalues. A mode is a row of T x, and has this much less power than it had. */
  readonly modeStrengths: StoredMatrices;
}

/** The load on the diagonal of a diffuse coherence, for a `loading` that is a share of its mean. */
export function loadOf(coherence: Matrices, loading: number, workspace: Workspace): Reals {
  const load = workspace.reals(coherence.bins);
  sumRows(load, coherence.diagonal.real.transposed, loading / coherence.rows);
  atLeast(load, load, TINY);
  return load;
}

export function designWhitening(
  coherence: Matrices,
  loading: number,
  workspace: Workspace,
  firstSharedBin = Infinity,
): WhiteningDesign {
  const { bins, rows } = coherence;
  const build = (some: Matrices): Batch<[Reals, Matrices]> => {
    const [values, basis] = [workspace.reals(some.bins, rows), workspace.matricesLike(some)];
    return { results: [values, basis], run: () => decompose(values, basis, some) };
  };
  const [shares, matrix] = mapDistinctBins([coherence], firstSharedBin, build, workspace);
  const loaded = workspace.reals(bins, rows);
  atLeast(shares, shares, 0);
  add(loaded, shares, loadOf(coherence, loading, workspace));
  divide(shares, shares, loaded);
  const gains = workspace.reals(bins, rows);
  inverseRoot(gains, loaded, TINY);
  scale(matrix, matrix, gains);
  return { matrix: storeTable(matrix), diffuseShares: store(shares), modeStrengths: store(loaded) };
}

/** How far the array's model is trusted. Both parts run from 0 to 1, and are measured as the sound goes by. */
export class Misfit {
  /** How far the sources' steering vectors depart from the model. The beams measure it. */
  departure = 0;
  /** How far the search fails to find clear peaks. Where it finds them, the model fits, whatever else departs. */
  vagueness = 1;

  get doubt(): number {
    return this.departure * this.vagueness;
  }
}

/** A covariance in which a diffuse field looks like white noise. */
export interface WhitenedCovariance extends Covariance {
  /** The snapshots as they were. */
  readonly unwhitened: Matrices;
  /** T. */
  readonly whitening: Matrices;
  /** [mode × 1]: the diagonal of T D Tᴴ. */
  readonly diffuseShares: Reals;
  /** [mode × 1]: Λ. */
  readonly modeStrengths: Reals;
  readonly misfit: Misfit;
  /** The time between the last two searches. */
  readonly sinceSearch: { seconds: number };
  /** [1 × 1]: from 0 for noise or an onset to 1 for a held partial. */
  readonly steadiness: Reals;
  /** [mode × frame]: the power in each snapshot. */
  readonly snapshotPowers: Reals;
  /** [mode × 1]: the diagonal of C', as it was at the last search or renewal. */
  readonly modePowers: Reals;
  /** [mode × 1], from 0 to 1: how far each mode's power is trusted in the encoding, and in the search. */
  readonly modeWeights: Reals;
  readonly searchWeights: Reals;
}

export interface Whitener {
  readonly whitened: WhitenedCovariance;
  /** Whitens the snapshots that have arrived. With `measure`, it also brings the modes' powers up to date. */
  update(measure: boolean): void;
}

/** C' = T C Tᴴ (McCormack et al. 2022, eq 12), by whitening each snapshot once, as it arrives. */
export function createWhitener(design: WhiteningDesign, covariance: Covariance, workspace: Workspace): Whitener {
  const { bins, rows, columns } = covariance.snapshots;
  const whitening = loadTable(design.matrix, workspace);
  const snapshots = workspace.series(bins, rows, columns);
  const snapshotPowers = workspace.reals(bins, rows, columns);
  const modePowers = workspace.reals(bins, rows);
  const whitened = {
    ...covariance,
    snapshots,
    unwhitened: covariance.snapshots,
    whitening,
    diffuseShares: workspace.loadReals(design.diffuseShares),
    snapshotPowers,
    modePowers,
    modeStrengths: workspace.loadReals(design.modeStrengths),
    misfit: new Misfit(),
    sinceSearch: { seconds: 0 },
    steadiness: workspace.reals(bins),
    searchWeights: workspace.reals(bins, rows).assign(() => 1),
    modeWeights: workspace.reals(bins, rows).assign(() => 1),
  };
  const whiten = recorded(workspace, (column: number) => {
    multiply(snapshots.column(column), whitening, covariance.snapshots.column(column));
    rowEnergies(snapshotPowers.column(column), snapshots.column(column));
  });
  const update = (measure: boolean): void => {
    const { newest, arrived } = covariance.ring;
    for (let age = 0; age < arrived; age++) whiten((newest - age + columns) % columns);
    if (measure) sumRows(modePowers, snapshotPowers, covariance.weights);
  };
  return { whitened, update };
}
