// Named by a variable, since the compiler's types would redeclare the standard library for the whole project.
const COMPILER = "assemblyscript/asc";
const asc: {
  compileString(
    source: string,
    options: object,
  ): Promise<{ binary?: Uint8Array<ArrayBuffer>; error?: Error | null; stderr: unknown }>;
} = (await import(COMPILER)).default;

import { LANES } from "../src/kernels/view.js";
import type { Workload } from "./workloads.js";

/** Independent sums: enough to hide the latency of each, and few enough for the 16 vector registers of x86-64. */
const CHAINS = 12;
const ROUNDS = 20_000;

const names = Array.from({ length: CHAINS }, (_, chain) => `x${chain}`);
const step = names.map((x) => `${x} = f32x4.add(f32x4.mul(${x}, gain), offset);`).join("\n");
const SOURCE = `
  export function spin(rounds: i32, a: f32, b: f32): f32 {
    const gain = f32x4.splat(a);
    const offset = f32x4.splat(b);
    ${names.map((x, chain) => `let ${x} = f32x4.splat(b + ${chain});`).join("\n")}
    for (; rounds > 0; rounds--) { ${step} }
    return f32x4.extract_lane(${names.reduce((sum, x) => `f32x4.add(${sum}, ${x})`)}, 0);
  }`;

/** Multiplies and adds in registers alone: the most that WebAssembly SIMD, which has no fused multiply-add, can do. */
export async function createPeakLoop(): Promise<Workload> {
  const { error, binary } = await asc.compileString(SOURCE, { optimizeLevel: 3, enable: ["simd"], runtime: "stub" });
  if (error || !binary) throw error ?? new Error("The AssemblyScript compiler wrote no module.");
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(binary)));
  const spin = exports.spin as (rounds: number, gain: number, offset: number) => number;
  return { shape: "registers only", flops: 2 * LANES * CHAINS * ROUNDS, run: () => spin(ROUNDS, 0.5, 1) };
}
