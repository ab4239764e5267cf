import { createSteering } from "../../array/response/steering.js";
import { assign, scale } from "../../kernels/elementwise.js";
import { createBinPicker } from "../../kernels/gather.js";
import { multiply } from "../../kernels/product.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import type { Workspace } from "../../kernels/workspace.js";
import { dot, RADIANS_PER_DEGREE } from "../../math/direction.js";
import type { Renewal } from "../covariance/renewal.js";
import type { ParametricDesign } from "../design.js";
import { areEqual, createDirections, type Directions } from "../locate/directions.js";
import { createSourceHarmonics, type SourceHarmonics } from "../mix/source-harmonics.js";
import { bandOfEachBin } from "../tiling.js";

/** A candidate that has moved less than this since the last renewal is the same source. */
const SAME_SOURCE_COSINE = Math.cos(5 * RADIANS_PER_DEGREE);

/** Changes the steering vectors [microphone × source] of these directions in place. */
type Corrector = (steering: Matrices, directions: Directions) => void;

/** What the array and the Ambisonics make of each source's direction, in every analysed bin. */
export interface SourceVectors {
  /** [microphone × source]: Aₛ; 0 for a source that is absent. */
  readonly steering: Matrices;
  /** [mode × source]: B = T Aₛ. */
  readonly whitened: Matrices;
  readonly harmonics: SourceHarmonics;
  /** [source × 1]: 1, or 0 for a source that is absent. */
  readonly present: Reals;
  /** [source × 1]: 1 for a source that has just appeared or jumped, else 0. */
  readonly fresh: Reals;
  /** `tunings` are the frequencies, in bins, at which the lowest bins are steered. Default: their own. */
  aim(directions: Directions, tunings?: Float64Array, correct?: Corrector): void;
  /** Whether it is aimed like this already. If so, no source is fresh any longer. */
  stays(directions: Directions, tunings: Float64Array): boolean;
}

export function createSourceVectors(
  design: ParametricDesign,
  whitening: Matrices,
  workspace: Workspace,
): SourceVectors {
  const { mostSources } = design;
  const { analysedBins, bandEdges } = design.tiling;
  const bands = bandEdges.length - 1;
  const writer = createSteering(
    design.response,
    workspace,
    Array.from({ length: analysedBins }, (_, bin) => bin),
  );
  const spread = createBinPicker(bandOfEachBin(design.tiling), workspace);
  const steering = workspace.matrices(analysedBins, design.microphoneCount, mostSources);
  const whitened = workspace.matricesLike(steering);
  const harmonics = createSourceHarmonics(design, workspace);
  const present = workspace.reals(analysedBins, mostSources);
  const bandPresent = workspace.reals(bands, mostSources);
  const fresh = workspace.reals(analysedBins, mostSources);
  const bandFresh = workspace.reals(bands, mostSources);
  const last = createDirections(bands, mostSources);
  const aim = (directions: Directions, tunings?: Float64Array, correct?: Corrector): void => {
    if (tunings) writer.retune(tunings);
    const { counts, vectors } = directions;
    for (let band = 0; band < bands; band++) {
      for (let source = 0; source < mostSources; source++) {
        bandPresent.set(source < counts[band] ? 1 : 0, band, source);
        if (source >= counts[band]) continue;
        const before = last.vectors[band][source];
        const lasts = source < last.counts[band] && dot(before, vectors[band][source]) > SAME_SOURCE_COSINE;
        bandFresh.set(lasts ? 0 : 1, band, source);
        before.set(vectors[band][source]);
        writer.write(steering, source, vectors[band][source], bandEdges[band], bandEdges[band + 1]);
      }
    }
    harmonics.aim(directions);
    last.counts.set(counts);
    spread(fresh, bandFresh);
    spread(present, bandPresent);
    scale(steering, steering, present.transposed);
    correct?.(steering, directions);
    multiply(whitened, whitening, steering);
  };
  const stays = (directions: Directions, tunings: Float64Array): boolean => {
    if (!areEqual(directions, last) || writer.retune(tunings)) return false;
    assign(fresh, 0);
    return true;
  };
  return { steering, whitened, harmonics, present, fresh, aim, stays };
}

/** The sources of one frame, in every analysed bin. */
export interface Sources {
  readonly vectors: SourceVectors;
  /** [source × 1]: the best estimate of each source's signal, which is what the residual lacks. */
  readonly estimates: Matrices;
  /** [source × 1]: each source's signal at its full level, which is what is encoded. */
  readonly signals: Matrices;
  /** [source × 1]: each source's power. */
  readonly powers: Reals;
  /** [1 × 1]: the gain that gives the residual back the ambience that went with the sources. */
  readonly ambientGain?: Reals;
}

/** What a method holds about the sources from one renewal to the next. */
export interface SourceModel {
  /** Their signals are those of the last `extract`. */
  readonly sources: Sources;
  /** After `extract`: whether a sound is coming that the candidates do not explain. Without it the search never rests. */
  isSurprised?(): boolean;
  /** Takes the candidates, and finds their powers and their beams. */
  fit(directions: Directions, renewal: Renewal): void;
  /** Learns from the last fit, before the next frame arrives. */
  readonly learn?: () => void;
  /** Beams the frame that is served. */
  extract(): void;
}
