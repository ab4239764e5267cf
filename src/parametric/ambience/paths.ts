import { createDelayLine, type DelayedProduct, type DelayLine } from "../../kernels/delays.js";
import { addScaled, copy, scale } from "../../kernels/elementwise.js";
import type { Building } from "../../kernels/memory/building.js";
import { recorded } from "../../kernels/memory/recording.js";
import { addProduct, multiply, subtractProduct } from "../../kernels/product.js";
import { loadTable } from "../../kernels/tables/shared.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import { createWaveEncoder, type WaveEncoder } from "../../kernels/waves.js";
import type { Workspace } from "../../kernels/workspace.js";
import { channelCountOf } from "../../math/harmonics.js";
import type { Sources } from "../beams/source-vectors.js";
import type { WhitenedCovariance } from "../covariance/whitening.js";
import type { ParametricDesign } from "../design.js";
import type { StoredWaveLayer } from "./ambience-design.js";
import { createLinearPart } from "./linear-part.js";
import type { WaveLayer } from "./plane-waves.js";

/** The two ways from the microphones to the ambience. */
export interface Paths {
  /** [mode × 1], in the analysed bins: what goes through E. Above them the spectra always do. */
  readonly linear: Matrices;
  /** Sets `linear` to the frame that is served. */
  take(spectra: Matrices): void;
  /** Gives what the sources leave of `linear`, which goes through the waves as it then stands. */
  residualOf(sources: Sources): Matrices;
  encodeLinearly(): Matrices;
  /** `envelope` [1 × 1] scales the waves, and `overlapGains` [mode × 1], which are negative, how far they give way to E. */
  encodeWithWaves(envelope: Reals, overlapGains: Reals): Matrices;
}

export function* createPaths(
  design: ParametricDesign,
  { snapshots, ring }: WhitenedCovariance,
  workspace: Workspace,
): Building<Paths> {
  const { ambience, microphoneCount, order, tiling } = design;
  const { analysedBins, hop } = tiling;
  const channels = channelCountOf(order);
  const linear = workspace.matrices(hop + 1, microphoneCount);
  const encoded = workspace.matrices(hop + 1, channels);
  const encodeLinearPart = createLinearPart(ambience.zones, encoded, linear, workspace);
  const longestDelay = Math.max(...ambience.layers.map(({ delays }) => delays.reduce((a, b) => Math.max(a, b))));
  const residuals = createDelayLine(analysedBins, microphoneCount, longestDelay, workspace);
  const layers: LoadedLayer[] = [];
  for (const layer of ambience.layers) {
    yield;
    layers.push(loadLayer(layer, order, residuals, workspace));
  }
  yield;
  const analysed = linear.binRange(0, analysedBins);
  const overlaps = workspace.matricesLike(analysed);
  const above = (all: Matrices): Matrices => all.binRange(analysedBins, hop + 1 - analysedBins);
  const take = recorded(workspace, (spectra: Matrices, modes: Matrices) => {
    copy(analysed, modes);
    if (analysedBins <= hop) copy(above(linear), above(spectra));
  });
  const writeResidual = recorded(workspace, (residual: Matrices, { vectors, estimates, ambientGain }: Sources) => {
    copy(residual, analysed);
    subtractProduct(residual, vectors.whitened, estimates);
    if (ambientGain) scale(residual, residual, ambientGain);
  });
  const encodeBoth = recorded(workspace, (envelope: Reals, overlapGains: Reals) => {
    for (const [index, { beams, split, waves, overlap }] of layers.entries()) {
      split(waves, beams, envelope);
      // The first layer is the widest.
      if (overlap) (index === 0 ? multiply : addProduct)(overlaps.binRange(0, overlap.bins), overlap, waves);
    }
    if (layers[0].overlap) addScaled(analysed.binRange(0, layers[0].overlap.bins), overlaps, overlapGains);
    encodeLinearPart();
    for (const { waveEncoder, waves } of layers) waveEncoder.add(encoded, waves);
  });
  return {
    linear: analysed,
    take: (spectra) => take(spectra, snapshots.column(ring.served)),
    residualOf(sources) {
      const residual = residuals.advance();
      writeResidual(residual, sources);
      return residual;
    },
    encodeLinearly() {
      encodeLinearPart();
      return encoded;
    },
    encodeWithWaves(envelope, overlapGains) {
      encodeBoth(envelope, overlapGains);
      return encoded;
    },
  };
}

/** A `StoredWaveLayer` in a stream's memory. */
interface LoadedLayer extends Pick<WaveLayer, "beams" | "overlap"> {
  readonly split: DelayedProduct;
  /** [signal × 1] */
  readonly waves: Matrices;
  readonly waveEncoder: WaveEncoder;
}

function loadLayer(layer: StoredWaveLayer, order: number, residuals: DelayLine, workspace: Workspace): LoadedLayer {
  const { bins, rows } = layer.beams;
  const waveEncoder = createWaveEncoder({ ...layer, order, directions: layer.sets[0].length }, workspace);
  waveEncoder.harmonics.values.set(layer.harmonics);
  return {
    beams: loadTable(layer.beams, workspace),
    split: residuals.tap(bins, rows / 2, layer.delays),
    waves: workspace.matrices(bins, rows),
    waveEncoder,
    overlap: layer.overlap && loadTable(layer.overlap, workspace),
  };
}
