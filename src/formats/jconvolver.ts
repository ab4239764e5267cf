// The configuration file of jconvolver and fconvolver, as README.CONFIG of version 1.1 describes it.
import { InputError } from "../input-error.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";

const MOST_CHANNELS = 64;
/** Samples. jconvolver raises it to JACK's period if that is longer; a larger one would add latency. */
const PARTITION = 256;

/** `wavName` is the filters' file, which jconvolver looks for in the configuration's own folder. */
export function formatJconvolver(filters: FilterMatrix, wavName: string, partition = PARTITION): string {
  const { inputs, outputs, taps, delay, sampleRate } = filters;
  if (/\p{Cc}/u.test(wavName)) {
    throw new InputError("jconvolver cannot read a name with a tab or a line break in it.\nChoose another name.");
  }
  const quoted = `"${wavName.replace(/["'\\]/g, "\\$&")}"`;
  const lines = [
    "# parambi-jconvolver, version 1",
    `# For ${sampleRate} Hz. The output lags the input by ${delay} samples.`,
    `/convolver/new ${inputs} ${outputs} ${partition} ${taps} 1`,
    "# input, output, gain, delay, offset, length, channel, file",
  ];
  for (let output = 1; output <= outputs; output++) {
    for (let input = 1; input <= inputs; input++) {
      lines.push(`/impulse/read ${input} ${output} 1 0 ${(input - 1) * taps} ${taps} ${output} ${quoted}`);
    }
  }
  return `${lines.join("\n")}\n`;
}

/** Why jconvolver would not load these filters, if there is a reason. */
export function jconvolverLimitOf({ inputs, outputs }: FilterMatrix): string | undefined {
  if (Math.max(inputs, outputs) <= MOST_CHANNELS) return undefined;
  return (
    `jconvolver takes at most ${MOST_CHANNELS} inputs and ${MOST_CHANNELS} outputs (order 7), but these filters have ` +
    `${inputs} and ${outputs}. Lower the order, or load the WAV file in another convolver.`
  );
}
