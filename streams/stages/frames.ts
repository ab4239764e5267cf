// What travels down the pipeline: one emission for each time step, with every bin in it. The stages pass one object
// along and overwrite it in the next step, so read a frame while you have it. Its functions work only when they are
// called, and give copies that the caller owns.
import type { Matrices, Reals } from "../../src/kernels/view.js";
import type { Floats, Workspace } from "../../src/kernels/workspace.js";
import type { SourceModel, Sources } from "../../src/parametric/beams/source-vectors.js";
import type { Covariance } from "../../src/parametric/covariance/covariance.js";
import type { History } from "../../src/parametric/covariance/history.js";
import type { Renewal } from "../../src/parametric/covariance/renewal.js";
import type { WhitenedCovariance } from "../../src/parametric/covariance/whitening.js";
import type { Decomposition } from "../../src/parametric/detect/subspaces.js";
import type { Directions } from "../../src/parametric/locate/directions.js";
import type { Backlog } from "./backlog.js";

/** Marks a value that is valid only until the next emission. */
export type Reused<Value> = Readonly<Value>;

/**
 * A complex vector, or a matrix row by row. Spectra are scaled so that their squared magnitudes, summed over the bins,
 * give the mean square of the signal, with full scale at 1.
 */
export interface ComplexArray {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

export interface Frame {
  /** Counts from 0. A frame is centred on sample `index * hop` of the input. */
  readonly index: number;
  /** Samples from frame to frame. */
  readonly hop: number;
  /** @internal The memory of this stream. */
  readonly workspace: Workspace;
  /** @internal How many samples have come in. */
  readonly input: { readonly length: number };
  /** @internal [channel][hop] */
  readonly audio: Floats;
  /** @internal */
  readonly backlog: Backlog;
}

/** After `transform`. */
export interface SpectrumFrame extends Frame {
  /** Bin k is at k times this many hertz. */
  readonly binHz: number;
  /** The bins from 0 Hz to half the sample rate. */
  readonly binCount: number;
  /** The bins below this one, up to 20 kHz, have a covariance and sources. */
  readonly analysedBins: number;
  /** [microphone] */
  readonly spectrumAt: (bin: number) => ComplexArray;
  /** [microphone]: the array's response to a unit plane wave from a unit vector (x front, y left, z up). */
  readonly steeringAt: (bin: number, direction: ArrayLike<number>) => ComplexArray;
  /** @internal [microphone × 1] */
  readonly spectra: Matrices;
}

/** After `calibrate`. */
export interface CalibratedFrame extends SpectrumFrame {
  /** [microphone]: the factor that evens out each capsule's gain. */
  readonly capsuleGains: Reused<Float32Array>;
}

/** After `lookAhead`, and so after `stft`. */
export interface BufferedFrame extends CalibratedFrame {
  /** How many frames before and after this one are at hand. */
  readonly framesBack: number;
  readonly framesAhead: number;
  /** [microphone], with the capsules' gains applied: of this frame, or of the one `offset` frames later. */
  readonly spectrumAt: (bin: number, offset?: number) => ComplexArray;
  /** Whether new directions take effect in this frame. In between, the last ones hold. */
  readonly renewed: boolean;
  /**
   * Whether sources are counted and located in this frame: that one, or in a live stream the one before. While
   * the sources hold still, and `formBeams` finds that they explain the sound, some renewals go without.
   */
  readonly searched: boolean;
  /** @internal */
  readonly renewal: Renewal;
  /** @internal */
  readonly history: History;
}

/** After `covariance`. */
export interface CovarianceFrame extends BufferedFrame {
  /** [microphone × microphone]: C, the mean of x xᴴ around this frame. */
  readonly covarianceAt: (bin: number) => ComplexArray;
  /** @internal */
  readonly covariance: Covariance;
}

/** After `whiten`. */
export interface WhitenedFrame extends CovarianceFrame {
  /** [microphone × microphone]: T, such that a diffuse field makes T C Tᴴ look like white noise. */
  readonly whiteningAt: (bin: number) => ComplexArray;
  /** [microphone]: the eigenvalues of T C Tᴴ, descending. */
  readonly eigenvaluesAt: (bin: number) => Float32Array;
  /** [eigenvector × microphone]: its eigenvectors, of unit length, in the same order. */
  readonly eigenvectorsAt: (bin: number) => ComplexArray;
  /** The bins in which sources are counted. */
  readonly probedBins: readonly number[];
  /** Band b runs from bin `bandEdges[b]` up to `bandEdges[b + 1]`. Its bins share their candidate directions. */
  readonly bandEdges: readonly number[];
  readonly bandOf: (bin: number) => number;
  /** The most sources that a probed bin or a band can have. */
  readonly mostSources: number;
  /** @internal */
  readonly whitened: WhitenedCovariance;
  /** @internal */
  readonly decomposition: Decomposition;
}

/** After `detectSources`. */
export interface DetectedFrame extends WhitenedFrame {
  /** [probed bin]: the number of sources proposed. A band whose probed bins all count 0 has no source. */
  readonly sourceCounts: Reused<Int32Array>;
}

/** After `locateSources`. */
export interface LocatedFrame extends WhitenedFrame {
  readonly directions: Reused<Directions>;
}

/** After `fitPowers`. */
export interface FittedFrame extends LocatedFrame {
  /** [microphone × source]: the steering vectors of the candidates of the bin's band. */
  readonly sourceSteeringAt: (bin: number) => ComplexArray;
  /** The power of a candidate of the bin's band, as a share of the mean square at full scale; 0 if it was dropped. */
  readonly sourcePower: (bin: number, source: number) => number;
  /** @internal */
  readonly model: SourceModel;
}

/** What a beamformer of your own gives. */
export interface SourcesFrame extends LocatedFrame {
  /** [source]: the signal of each candidate of the bin's band, as it would be heard at the origin. */
  readonly sourceSignalsAt: (bin: number) => ComplexArray;
}

/** After `formBeams`, and so after `beamSources`. */
export interface BeamedFrame extends FittedFrame, SourcesFrame {
  /** [microphone]: what the sources leave of the spectrum. */
  readonly residualAt: (bin: number) => ComplexArray;
  /** @internal */
  readonly sources: Sources;
}

/** What an ambience encoder of your own gives. */
export interface StreamsFrame extends SourcesFrame {
  /** [channel], in ACN and SN3D: all that is not a source, in every bin. */
  readonly ambienceAt: (bin: number) => ComplexArray;
}

/** After `splitAmbience`. */
export interface SplitFrame extends BeamedFrame, StreamsFrame {
  /** @internal [SN3D channel × 1] */
  readonly ambience: Matrices;
}

/** After `limit`. */
export interface LimitedFrame extends SplitFrame {
  /** The factor on both streams, in an analysed bin. */
  readonly limitAt: (bin: number) => number;
  /** @internal [1 × 1] */
  readonly limits: Reals;
}

/** After `combine`. */
export interface CombinedFrame extends LimitedFrame {
  /** [channel], in ACN and SN3D. */
  readonly encodedAt: (bin: number) => ComplexArray;
  /** @internal [SN3D channel × 1] */
  readonly encoded: Matrices;
}

/** After `fallBack`, and so after `mix`. */
export interface MixedFrame extends CombinedFrame {
  /** The fallback's share of the bin, from 0 to 1. */
  readonly fallbackShareAt: (bin: number) => number;
}
