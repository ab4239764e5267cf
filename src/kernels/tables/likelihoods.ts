// How much likelier each kind of sound makes each tile than a diffuse field does. The kinds are the plane waves, the
// diffuse field itself, and noise.
import type { Matrices } from "../view.js";
import type { Workspace } from "../workspace.js";

/** Steps of √mismatch in a table of the waves' likelihoods. */
export const STEPS = 1024;

export interface Likelihoods {
  /** From the matches as they now are. `waves` is [step of √(1 − |match|²)], and `noises` [tile]. */
  fill(waves: Float64Array, noises: Float64Array): void;
  /** `odds` is [kind], and `weights` [tile]. The result is reused, and leaves out the tiles without weight. */
  weigh(odds: Float64Array, weights: Float64Array): Weighing;
}

interface Weighing {
  /** [tile]: Σ odds × likelihood, and the wave with the largest term. */
  readonly sums: Float64Array;
  readonly likeliest: Int32Array;
  /** [kind]: the weight of the tiles that fall to it, over its odds. */
  readonly support: Float64Array;
}

/** `matches` is [slot × wave] in each band, and a tile is a band's slot. */
export function createLikelihoods(matches: Matrices, { heap }: Workspace): Likelihoods {
  const [tiles, kinds] = [matches.bins * matches.rows, matches.columns + 2];
  const lengths = [tiles * kinds, STEPS + 1, tiles, tiles, tiles, kinds, kinds];
  const [all, table, perTile, sums, likeliest, perKind, support] = lengths.map((length) => heap.allocate(8 * length));
  const doublesAt = (address: number, length: number): Float64Array =>
    new Float64Array(heap.floats.buffer, address, length);
  return {
    fill(waves, noises) {
      doublesAt(table, STEPS + 1).set(waves);
      doublesAt(perTile, tiles).set(noises);
      heap.kernels.lookUpLikelihoods(all, matches.address, tiles, table, STEPS, perTile);
    },
    weigh(odds, weights) {
      doublesAt(perKind, kinds).set(odds);
      doublesAt(perTile, tiles).set(weights);
      heap.kernels.weighLikelihoods(sums, likeliest, support, all, perKind, perTile, tiles, kinds);
      return {
        sums: doublesAt(sums, tiles),
        likeliest: heap.integers.subarray(likeliest / 4, likeliest / 4 + tiles),
        support: doublesAt(support, kinds),
      };
    },
  };
}
