// Continues audio by linear prediction. All channels share one predictor, which keeps the differences between them.
import { createDoubles } from "../../kernels/doubles.js";
import { type Workspace, withWorkspace } from "../../kernels/workspace.js";

/** Past samples in a prediction. Fewer than about 10 ms of them confuse the low partials of a chord; more cost time. */
const HIGHEST_ORDER = 1024;
const SAMPLES_PER_COEFFICIENT = 4;
/** The predictor is fitted to this many channels at most, since all hear much the same spectrum. */
const FITTED_CHANNELS = 2;
/** What lies this far under the audio's energy, −80 dB, is not fitted. Less makes the predictor of a tone touchy. */
const FLOOR = 1e-8;
/** A continuation that passes its channel's peak by this factor rings from a click, and is given up. */
const LARGEST_GROWTH = 2;

/** The `length` samples that follow each channel of `known`. */
export function predict(known: readonly Float64Array[], length: number): Float64Array[] {
  const order = Math.min(HIGHEST_ORDER, Math.floor(known[0].length / SAMPLES_PER_COEFFICIENT));
  const stride = Math.ceil(known.length / FITTED_CHANNELS);
  const fitted = known.filter((_, channel) => channel % stride === 0);
  return withWorkspace((workspace) => {
    const errorFilter = errorFilterOf(fitted, order, workspace);
    return known.map((samples) => {
      const continuation = continued(samples, errorFilter, length, workspace);
      return peakOf(continuation) <= LARGEST_GROWTH * peakOf(samples) ? continuation : continuation.fill(0);
    });
  });
}

/** Burg's method, with the errors summed over the channels. Gives 1, a₁, a₂ and so on, whose inverse is stable. */
function errorFilterOf(channels: readonly Float64Array[], order: number, workspace: Workspace): Float64Array {
  const { length } = channels[0];
  // Each channel's forward errors, and then its backward ones.
  const errors = channels.map((samples) => {
    const both = createDoubles(2 * length, workspace);
    for (const first of [0, length]) both.values.set(samples, first);
    return both;
  });
  // The filter, and then the same backwards, which grows toward it. They follow the same recursion as the errors.
  const filters = createDoubles(2 * order + 2, workspace);
  filters.values[0] = filters.values[2 * order + 1] = 1;
  let floor = 0;
  for (let lag = 1; lag <= order; lag++) {
    const count = length - lag;
    let product = 0;
    let energy = 0;
    for (const { dot } of errors) {
      product += dot(lag, length, count);
      energy += dot(lag, lag, count) + dot(length, length, count);
    }
    if (energy === 0) return filters.values.slice(0, lag);
    floor ||= FLOOR * energy;
    const reflection = (-2 * product) / (energy + floor);
    for (const { mix } of errors) mix(lag, length, count, reflection, reflection);
    filters.mix(0, 2 * order + 1 - lag, lag + 1, reflection, reflection);
  }
  return filters.values.slice(0, order + 1);
}

function continued(
  samples: Float64Array,
  errorFilter: Float64Array,
  length: number,
  workspace: Workspace,
): Float64Array {
  const order = errorFilter.length - 1;
  // The filter backwards, the samples that it starts from, and the continuation.
  const { values, dot } = createDoubles(2 * order + length, workspace);
  values.set(errorFilter.subarray(1).toReversed());
  values.set(samples.subarray(samples.length - order), order);
  for (let n = 0; n < length; n++) values[2 * order + n] = -dot(0, order + n, order);
  return values.slice(2 * order);
}

function peakOf(samples: Float64Array): number {
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  return peak;
}
