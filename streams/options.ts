import type { ArrayGeometry } from "../src/array/geometry.js";
import { InputError } from "../src/input-error.js";

export const PARAMETRIC_METHODS = ["parametric", "mccormack"] as const;
export const LINEAR_METHODS = ["asm", "fd", "td", "wdrtf", "asm-bsm", "bsm", "dsb"] as const;
export const METHODS = [...PARAMETRIC_METHODS, ...LINEAR_METHODS] as const;
export const HALF_SPACES = ["upper", "lower", "both"] as const;
export const BEAMS = ["matched", "lcmp", "mpdr"] as const;

export type Method = (typeof METHODS)[number];

export interface EncoderOptions {
  /** A preset, or the content of an array file. */
  readonly array: ArrayGeometry;
  /** Hertz, from 8000 to 192000. */
  readonly sampleRate: number;
  /** From 0 to 10. Default: 3. */
  readonly order?: number;
  /** Default: "parametric". */
  readonly method?: Method;
  /** The most seconds that the analysis may look ahead; 0 for live use. Default: as far as helps, about 0.064. */
  readonly lookahead?: number;
  /** Decibels, for the sources that were found. Default: 0. */
  readonly sourceGain?: number;
  /** Decibels, for all else. Default: 0. */
  readonly ambientGain?: number;
  /** For "mccormack". Default: "lcmp". */
  readonly beams?: (typeof BEAMS)[number];
  /** For "mccormack". Default: true. */
  readonly decorrelation?: boolean;
}

interface Rule {
  readonly accepts: (value: unknown) => boolean;
  readonly wanted: string;
  /** Default: every method. */
  readonly methods?: readonly Method[];
}

function between(low: number, high: number, unit: string): Rule {
  return {
    accepts: (value) => typeof value === "number" && value >= low && value <= high,
    wanted: `from ${low} to ${high} ${unit}`,
  };
}

function oneOf(choices: readonly unknown[]): Rule {
  return { accepts: (value) => choices.includes(value), wanted: `one of ${choices.join(", ")}` };
}

const GAIN: Rule = {
  accepts: (value) => typeof value === "number" && value <= 60,
  wanted: "a number of decibels up to 60",
  methods: PARAMETRIC_METHODS,
};

const RULES: Readonly<Record<Exclude<keyof EncoderOptions, "array">, Rule>> = {
  method: oneOf(METHODS),
  sampleRate: between(8000, 192_000, "Hz"),
  order: {
    accepts: (value) => Number.isInteger(value) && between(0, 10, "").accepts(value),
    wanted: "a whole number from 0 to 10",
  },
  lookahead: { ...between(0, 10, "seconds"), methods: PARAMETRIC_METHODS },
  sourceGain: GAIN,
  ambientGain: GAIN,
  beams: { ...oneOf(BEAMS), methods: ["mccormack"] },
  decorrelation: { ...oneOf([true, false]), methods: ["mccormack"] },
};

/** Checks all but the array. An option that the method would ignore is an error too. */
export function checkOptions(options: EncoderOptions): void {
  if (options?.sampleRate === undefined) {
    throw new InputError("The sample rate is missing. Give it in hertz, for example { array, sampleRate: 48000 }.");
  }
  const unknown = Object.keys(options).find((key) => key !== "array" && !Object.hasOwn(RULES, key));
  if (unknown) {
    throw new InputError(`There is no option "${unknown}". The options are array, ${Object.keys(RULES).join(", ")}.`);
  }
  const method = options.method ?? "parametric";
  for (const [key, { accepts, wanted, methods }] of Object.entries(RULES)) {
    const value = options[key as keyof EncoderOptions];
    if (value === undefined) continue;
    const name = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    const shown = typeof value === "string" ? `"${value}"` : String(value);
    if (!accepts(value)) throw new InputError(`The ${name} is ${shown}, but must be ${wanted}.`);
    if (methods && !methods.includes(method)) {
      throw new InputError(
        `The ${name} setting does not apply to the method ${method}. Leave it out, or use ${methods.join(" or ")}.`,
      );
    }
  }
}

export const SETTING_NAMES = Object.keys(RULES).filter((name) => name !== "sampleRate") as Exclude<
  keyof EncoderOptions,
  "array" | "sampleRate"
>[];
