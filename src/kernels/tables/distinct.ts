// Design-time work on large matrices: a few bins at a time, which keeps the room for it small, and only once where the
// bins of a vector share their matrices.
import { createBinPicker } from "../gather.js";
import { type AnyView, LANES, Matrices } from "../view.js";
import type { Workspace } from "../workspace.js";

const BATCH = 8 * LANES;

/** The views that `run` writes from those that it was built for. */
export interface Batch<Results> {
  readonly results: Results;
  run(): void;
}

/** Gives the results in all bins that every input has. `build` is called once, with views of a few bins. */
export function mapDistinctBins<const Results extends readonly AnyView[]>(
  inputs: readonly Matrices[],
  firstSharedBin: number,
  build: (...inputs: Matrices[]) => Batch<Results>,
  workspace: Workspace,
): Results {
  const bins = Math.min(...inputs.map((input) => input.bins));
  const isDistinct = (bin: number): boolean => bin % LANES === 0 || bin - (bin % LANES) < firstSharedBin;
  // The last vector is worked out whole, so that a table can still be condensed.
  const padded = LANES * Math.ceil(bins / LANES);
  const distinct = Array.from({ length: padded }, (_, bin) => bin).filter(isDistinct);
  const spares = inputs.map(({ rows, columns }) => workspace.matrices(BATCH, rows, columns));
  const { results, run } = build(...spares);
  const outs = results.map((result) =>
    workspace[result instanceof Matrices ? "matrices" : "reals"](bins, result.rows, result.columns),
  );
  for (let done = 0; done < distinct.length; done += BATCH) {
    const taken = Array.from({ length: BATCH }, (_, place) => Math.min(distinct[done + place] ?? bins, bins - 1));
    const gather = createBinPicker(taken, workspace);
    for (const [index, spare] of spares.entries()) gather(spare, inputs[index]);
    run();
    const [first, end = padded] = [taken[0], distinct[done + BATCH]];
    let place = -1;
    const places = Array.from({ length: end - first }, (_, offset) => (place += Number(isDistinct(first + offset))));
    const spread = createBinPicker(places, workspace);
    for (const [index, out] of outs.entries()) spread<AnyView>(out.binRange(first, end - first), results[index]);
  }
  return outs as readonly AnyView[] as Results;
}
