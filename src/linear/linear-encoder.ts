import type { MicrophoneArray } from "../array/microphone-array.js";
import type { FilterMatrix } from "../signal/filter-matrix.js";

/** What a linear encoder is designed for. */
export interface DesignTarget {
  readonly array: MicrophoneArray;
  /** Hertz. */
  readonly sampleRate: number;
  /** The Ambisonic order. */
  readonly order: number;
  /** Told when the design will do less than the user may expect. */
  readonly warn?: (message: string) => void;
}

/** A way to encode an array with fixed filters, whatever it records. */
export interface LinearEncoder {
  readonly name: string;
  /** Filters from the microphones, in the array's order, to ACN/SN3D channels. */
  design(target: DesignTarget): FilterMatrix;
}
