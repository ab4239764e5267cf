import { assign, attenuate, copy, scale, times } from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import type { Sources } from "../beams/source-vectors.js";
import type { ParametricDesign } from "../design.js";

/** Linear gains of the two streams. They are read in every frame. */
export interface Balance {
  readonly sources: number;
  readonly ambience: number;
}

/** Where the mix goes: over the ambience, beside it, or with the sources' channels ahead of the ambience's. */
export type MixLayout = "in place" | "copy" | "stems";

/**
 * Encodes the sources and adds the ambience, as [SN3D channel × 1] (McCormack et al. 2022, eqs 22 and 28).
 * `limit` [1 × 1] scales both, in the analysed bins.
 */
export function createMixer(
  design: ParametricDesign,
  balance: Balance,
  ambience: Matrices,
  layout: MixLayout,
  workspace: Workspace,
): (sources: Sources, limit: Reals) => Matrices {
  const { analysedBins } = design.tiling;
  const { bins, rows: channels } = ambience;
  const ambientGains = workspace.reals(bins);
  const analysedAmbientGains = ambientGains.binRange(0, analysedBins);
  const sourceGains = workspace.reals(analysedBins);
  const balanced = workspace.matrices(analysedBins, design.mostSources);
  const out = layout === "in place" ? ambience : workspace.matrices(bins, layout === "stems" ? 2 * channels : channels);
  const directOut = out.rowRange(0, channels).binRange(0, analysedBins);
  const ambientOut = out.rowRange(out.rows - channels, channels);
  const [sourceBalance, ambientBalance] = [0, 1].map(() => workspace.scalar(1));

  const mix = recorded(workspace, ({ vectors, signals }: Sources, limit: Reals) => {
    if (layout === "stems") scale(directOut, ambience, 0);
    if (layout !== "in place") copy(ambientOut, ambience);
    assign(ambientGains, ambientBalance);
    times(analysedAmbientGains, limit, ambientBalance);
    attenuate(ambientOut, ambientGains);
    times(sourceGains, limit, sourceBalance);
    scale(balanced, signals, sourceGains);
    vectors.harmonics.add(directOut, balanced);
  });
  return (sources, limit) => {
    sourceBalance.value = balance.sources;
    ambientBalance.value = balance.ambience;
    mix(sources, limit);
    return out;
  };
}
