/** The beams of McCormack et al. 2022: eq 20, eq 21, and eq 21 for one source at a time. */
export type BeamKind = "matched" | "lcmp" | "mpdr";

/** The settings of a parametric method that a user may change. */
export interface AnalysisSettings {
  /** Seconds of the STFT's window. Longer separates partials better, and smears onsets more. */
  readonly window: number;
  /** Seconds that the covariance reaches to either side. Longer is steadier, and slower to follow. */
  readonly covarianceReach: number;
  /** Added to the diffuse coherence's diagonal, as a share of its mean. More forgives unequal capsules, and blurs. */
  readonly loading: number;
  /** The most sources in one tile. */
  readonly mostSources: number;
}

/** What the methods set differently in the stages that they share. */
export interface MethodSettings extends AnalysisSettings {
  /** How often directions are found again. Shorter follows movement better, and costs time. */
  readonly renewalSeconds: number;
  /** Peaks that are closer than this count as one source. */
  readonly apartDegrees: number;
  /** How many directions cover the sphere for scanning. More miss fewer peaks, and cost time. */
  readonly gridSize: number;
  /** How many directions stand for a diffuse field. More fit a large array better at the very top, and start later. */
  readonly diffuseDirections: number;
  /**
   * From here up, the four bins of a vector share the ambience's matrices. Lower saves time, and bends what is exact.
   */
  readonly sharedFromHz: number;
}

/** Above this there is nothing to locate, and sound is only encoded linearly. */
export const HIGHEST_ANALYSED_HZ = 20_000;

/** A power that stands in for 0 in a divisor: far below any sound, and far above the smallest float. */
export const TINY = 1e-25;

/** Metres. A larger array's responses turn too far over four bins for one matrix to serve them: by more than −22 dB. */
export const LARGEST_SHARING_RADIUS = 0.13;
