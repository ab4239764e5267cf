import { reportOf } from "../measure.js";
import type { KernelReport } from "../programs/time-kernels.js";
import { rounded, type Section } from "../section.js";

const SECONDS_EACH = 0.5;

export const kernels: Section = {
  description:
    "each kernel alone with warm caches, at its quickest, beside a loop of WebAssembly SIMD multiply-adds.\n" +
    "Two counts are nominal: 36 n³ flops for an eigendecomposition, and 2.5 n log₂ n for an FFT",
  measure: ({ scale }) => {
    const { peak, kernels } = reportOf<KernelReport>("time-kernels", [SECONDS_EACH * scale, "headset7", "em32"]);
    const rows = Object.entries({ peak, ...kernels }).map(([name, { shape, microseconds, gigaflops }]) => [
      name,
      {
        shape,
        "µs a call": rounded(microseconds),
        "GFLOP/s": rounded(gigaflops),
        "% of peak": rounded((100 * gigaflops) / peak.gigaflops),
      },
    ]);
    return Object.fromEntries(rows);
  },
};
