import { givenOrdersOf } from "../../src/array/ambisonic.js";
import { isMeasured, microphoneCountOf } from "../../src/array/microphone-array.js";
import { kemar } from "../../src/binaural/kemar.js";
import { InputError } from "../../src/input-error.js";
import { accuracyOf, usableBandsOf } from "../../src/linear/accuracy.js";
import { conversionOf } from "../../src/linear/conversion.js";
import type { DesignTarget, LinearEncoder } from "../../src/linear/linear-encoder.js";
import { asm } from "../../src/linear/methods/asm.js";
import { asmBsm } from "../../src/linear/methods/asm-bsm.js";
import { bsm } from "../../src/linear/methods/bsm.js";
import { dsb } from "../../src/linear/methods/dsb.js";
import { fd } from "../../src/linear/methods/fd.js";
import { td } from "../../src/linear/methods/td.js";
import { wdrtf } from "../../src/linear/methods/wdrtf.js";
import { gainLimitOf, regularisationOf } from "../../src/linear/solvers/regularisation.js";
import { channelCountOf, n3dToSn3d } from "../../src/math/harmonics.js";
import type { FallbackRequest } from "../../src/parametric/designer.js";
import type { FilterMatrix } from "../../src/signal/filter-matrix.js";
import { peakNoiseGainOf } from "../../src/signal/noise-gain.js";
import { fallbackOf, takesSetting } from "./option-rules.js";
import type { EncoderOptions, LinearMethod, LinearSettings } from "./options.js";

const ENCODERS: Readonly<Record<LinearMethod, (settings: LinearSettings) => LinearEncoder>> = {
  asm,
  fd,
  td,
  wdrtf,
  "asm-bsm": (settings) => asmBsm({ ...settings, hrtf: settings.hrtf ?? kemar() }),
  bsm: (settings) => bsm({ ...settings, hrtf: settings.hrtf ?? kemar() }),
  dsb,
};

/** Decibels by which windowing may ripple over the maximum gain. */
const RIPPLE_DB = 0.5;

export function designFilters(
  method: LinearMethod | LinearEncoder,
  settings: LinearSettings,
  target: DesignTarget,
): FilterMatrix {
  const given = givenOrdersOf(target.array, target.order);
  if (given && typeof method === "string" && !takesSetting({ method }, "hrtf")) return conversionOf(given, target);
  if (typeof method === "string") return withinMaximumGain(method, settings, target);
  const filters = method.design(target);
  const fault = faultOf(filters ?? {}, target);
  if (fault) throw new InputError(`The filters of the encoder "${method.name}" must have ${fault}.`);
  return filters;
}

/** Only measured responses can jump from bin to bin. A `delay` of the user's own is documented to cost gain. */
function withinMaximumGain(method: LinearMethod, settings: LinearSettings, target: DesignTarget): FilterMatrix {
  const filters = ENCODERS[method](settings).design(target);
  if (!isMeasured(target.array) || settings.delay !== undefined) return filters;
  const peak = peakNoiseGainOf(filters, method === "bsm" ? () => 1 : n3dToSn3d);
  const excess = peak / gainLimitOf(regularisationOf(settings));
  const decibels = 20 * Math.log10(excess);
  if (decibels <= RIPPLE_DB) return filters;
  target.warn?.(
    `The array's responses change so abruptly with frequency that the ${method} filters would pass the maximum gain. ` +
      `They are turned down by ${decibels.toFixed(1)} dB. Smooth or shorten the responses to avoid that.`,
  );
  return { ...filters, coefficients: filters.coefficients.map((value) => value / excess) };
}

/** The filters and the bands of the fallback, if there is one. */
export function chooseFallback(options: EncoderOptions, target: DesignTarget): FallbackRequest | undefined {
  const method = fallbackOf(options);
  if (!method) return undefined;
  const filters = designFilters(method, options, target);
  const { fallbackBands = "auto" } = options;
  if (fallbackBands === "auto") {
    const bands = usableBandsOf(accuracyOf(filters, target.array), target.order);
    if (bands.length > 0) return { filters, bands };
    target.warn?.(
      `Linear encoding of this array is accurate in no band at order ${target.order}, so there is no fallback. ` +
        "Lower the order, or name the bands.",
    );
    return undefined;
  }
  const highest = target.sampleRate / 2;
  const beyond = fallbackBands.find(({ low = 0 }) => low >= highest);
  if (!beyond) return { filters, bands: fallbackBands };
  throw new InputError(`A fallback band starts at ${beyond.low} Hz, but the audio ends at ${highest} Hz. Start lower.`);
}

function faultOf(filters: FilterMatrix, { array, order, sampleRate }: DesignTarget): string | undefined {
  const { inputs, outputs, taps, delay, coefficients } = filters;
  if (inputs !== microphoneCountOf(array)) return `${microphoneCountOf(array)} inputs, not ${inputs}`;
  if (outputs !== channelCountOf(order)) return `${channelCountOf(order)} outputs, not ${outputs}`;
  if (filters.sampleRate !== sampleRate) return `a sampleRate of ${sampleRate}, not ${filters.sampleRate}`;
  if (!Number.isInteger(taps) || !Number.isInteger(delay) || delay < 0 || delay >= taps) {
    return `whole numbers of taps and delay, with the delay inside the filter, not ${taps} and ${delay}`;
  }
  const count = inputs * outputs * taps;
  const whole = coefficients instanceof Float32Array && coefficients.length === count;
  return whole && coefficients.every(Number.isFinite) ? undefined : `${count} finite coefficients in a Float32Array`;
}
