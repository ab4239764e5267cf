/** An FIR filter from every input to every output, as plain data. */
export interface FilterMatrix {
  readonly inputs: number;
  readonly outputs: number;
  readonly taps: number;
  /** Samples by which the output lags the input. */
  readonly delay: number;
  /** Hertz. */
  readonly sampleRate: number;
  /** [output][input][tap] */
  readonly coefficients: Float32Array;
}
