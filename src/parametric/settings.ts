export type ParametricMethod = "parametric" | "mccormack";

/** The beams of McCormack et al. 2022: eq 20, eq 21, and eq 21 for one source at a time. */
export type BeamKind = "matched" | "lcmp" | "mpdr";

/** What the two methods set differently in the stages that they share. */
export interface MethodSettings {
  /** The STFT's window. Longer separates partials better, and smears onsets more. */
  readonly windowSeconds: number;
  /** The covariance's reach to either side. Longer is steadier, and slower to follow. */
  readonly reachSeconds: number;
  /** How often directions are found again, given the array's radius. Shorter follows movement better, and costs time. */
  readonly renewalSeconds: (radius: number) => number;
  /** Added to the diffuse coherence's diagonal, as a share of its mean. More forgives unequal capsules, and blurs. */
  readonly loading: number;
  readonly mostSources: (microphones: number) => number;
  /** Peaks that are closer than this count as one source. */
  readonly apartDegrees: (microphones: number) => number;
  /** How many directions cover the sphere for scanning. More miss fewer peaks, and cost time. */
  readonly gridSize: (radius: number, microphones: number, halfSpace: boolean) => number;
  /** How many directions stand for a diffuse field. More fit a large array better at the very top, and start later. */
  readonly diffuseDirections: number;
}

export const METHOD_SETTINGS: Readonly<Record<ParametricMethod, MethodSettings>> = {
  parametric: {
    windowSeconds: 0.0213,
    reachSeconds: 0.064,
    // The beams of a small array are wide, so a moving source stays in them longer.
    renewalSeconds: (radius) => (radius < 0.03 ? 0.064 : 0.0427),
    loading: 0.003,
    mostSources: (microphones) => (microphones < 4 ? 1 : Math.min(microphones - 1, 4)),
    apartDegrees: () => 20,
    // The finest grid is for where it is cheap.
    gridSize: (radius, microphones, halfSpace) =>
      Math.round(Math.min(microphones <= 5 || halfSpace ? 841 : 600, Math.max(300, 841 * (radius / 0.05) ** 2))),
    diffuseDirections: 420,
  },
  // Section VII of the paper: blocks of 2048 samples at 48 kHz, each analysed together with the one before.
  mccormack: {
    windowSeconds: 0.0107,
    reachSeconds: 0.0427,
    renewalSeconds: () => 0.0427,
    loading: 1e-4,
    mostSources: (microphones) => Math.min(Math.max(microphones - 3, 1), 8),
    apartDegrees: (microphones) => 90 / Math.sqrt(microphones),
    gridSize: () => 841,
    diffuseDirections: 841,
  },
};

/** Above this there is nothing to locate, and sound is only encoded linearly. */
export const HIGHEST_ANALYSED_HZ = 20_000;

/** A power that stands in for 0 in a divisor: far below any sound, and far above the smallest float. */
export const TINY = 1e-25;
