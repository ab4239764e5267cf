import { InputError } from "../../input-error.js";
import { KERNEL_BINARY } from "../binary.generated.js";

type Kernel = (...addressesAndNumbers: number[]) => number;

export type RealOperation =
  "add" | "subtract" | "times" | "divide" | "maximum" | "minimum" | "exceeds" | "squareRoot" | "assign";
export type Curve = "exponentials" | "logarithms" | "sigmoids" | "tanhs" | "eighthPowers";

/** The exports of `assembly/index.ts`, where each is described. Only this folder calls them. */
export type Kernels = { readonly memory: WebAssembly.Memory; readonly table: WebAssembly.Table } & Readonly<
  Record<
    | Curve
    | RealOperation
    | "addWaves"
    | "analyse"
    | "attenuate"
    | "averageBins"
    | "blendRows"
    | "blurBins"
    | "copy"
    | "copyBelow"
    | "correlateByRamps"
    | "decompose"
    | "deinterleave"
    | "dense"
    | "dotDoubles"
    | "energies"
    | "findMaxima"
    | "gatherBins"
    | "highestOrderEnergy"
    | "innerProducts"
    | "interleave"
    | "invert"
    | "lookUpLikelihoods"
    | "mixDoubles"
    | "modulateByRamps"
    | "moments"
    | "multiply"
    | "multiplyDelayed"
    | "multiplyReal"
    | "quantise"
    | "replay"
    | "scale"
    | "scan"
    | "solve"
    | "steer"
    | "sumOuterProducts"
    | "synthesise"
    | "weighLikelihoods"
    | "weightedSums"
    | "widen",
    Kernel
  >
>;

let compiled: WebAssembly.Module | undefined;

/** The kernels with a memory of their own. */
export function instantiateKernels(): Kernels {
  compiled ??= new WebAssembly.Module(KERNEL_BINARY);
  try {
    return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      "There is no room for another WebAssembly memory.\n" +
        "If ulimit -v caps the address space, raise it, or start Node 20.15 or later with --disable-wasm-trap-handler.",
    );
  }
}
