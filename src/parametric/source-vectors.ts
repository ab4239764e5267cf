import { createSteering } from "../array/steering.js";
import { scale } from "../kernels/elementwise.js";
import { createBinPicker } from "../kernels/gather.js";
import type { Matrices, Reals } from "../kernels/view.js";
import type { Workspace } from "../kernels/workspace.js";
import { channelCountOf, createHarmonicsWriter, n3dToSn3d } from "../math/harmonics.js";
import type { ParametricDesign } from "./design.js";
import type { Directions } from "./directions.js";
import { bandOfEachBin } from "./tiling.js";

/** What the array and the Ambisonics make of each source's direction, in every analysed bin. */
export interface SourceVectors {
  /** [microphone × source]: Aₛ; 0 for a source that is absent. */
  readonly steering: Matrices;
  /** [SN3D channel × source]: Yₛ. */
  readonly harmonics: Reals;
  /** [source × 1]: 1, or 0 for a source that is absent. */
  readonly present: Reals;
  aim(directions: Directions): void;
}

export function createSourceVectors(design: ParametricDesign, workspace: Workspace): SourceVectors {
  const { mostSources, order } = design;
  const { analysedBins, bandEdges } = design.tiling;
  const bands = bandEdges.length - 1;
  const channels = channelCountOf(order);
  const writer = createSteering(design.response, workspace);
  const writeHarmonics = createHarmonicsWriter(order);
  const spread = createBinPicker(bandOfEachBin(design.tiling), workspace);
  const steering = workspace.matrices(analysedBins, design.microphoneCount, mostSources);
  const harmonics = workspace.reals(analysedBins, channels, mostSources);
  const present = workspace.reals(analysedBins, mostSources);
  const bandHarmonics = workspace.reals(bands, channels, mostSources);
  const bandPresent = workspace.reals(bands, mostSources);
  const column = new Float32Array(channels);
  const toSn3d = column.map((_, channel) => n3dToSn3d(channel));
  const aim = ({ counts, vectors }: Directions): void => {
    for (let band = 0; band < bands; band++) {
      for (let source = 0; source < mostSources; source++) {
        bandPresent.set(source < counts[band] ? 1 : 0, band, source);
        if (source >= counts[band]) continue;
        writer.write(steering, source, vectors[band][source], bandEdges[band], bandEdges[band + 1]);
        writeHarmonics(column, vectors[band][source]);
        for (let channel = 0; channel < channels; channel++) {
          bandHarmonics.set(toSn3d[channel] * column[channel], band, channel, source);
        }
      }
    }
    spread(harmonics, bandHarmonics);
    spread(present, bandPresent);
    scale(steering, steering, present.transposed);
  };
  return { steering, harmonics, present, aim };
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
