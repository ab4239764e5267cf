import type { Kernels } from "./instance.js";
import { CONSTANT_BYTES, type MemoryUse, returnMemory, takeMemory } from "./memory-pool.js";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
const SPARE_BYTES = { samples: 2 ** 18, spectra: 2 ** 23 };

/** The heaps that were made during `recyclingHeaps`. */
let collected: Heap[] | undefined;

/** Runs one job at a time, and then releases every heap that was made meanwhile. Only plain data may outlive it. */
export async function recyclingHeaps<Result>(job: () => Promise<Result>): Promise<Result> {
  if (collected) throw new Error("Another job is still using this thread's heaps.");
  collected = [];
  try {
    return await job();
  } finally {
    for (const heap of collected) heap.release();
    collected = undefined;
  }
}

/** WebAssembly memory that is handed out piece by piece, and only taken back as a whole. */
export class Heap {
  kernels: Kernels;
  /** While a chain is recorded, the kernels only add their calls to these. */
  calls: number[] | undefined = undefined;
  /** All of the memory. An allocation may replace these views, so read them again after one. */
  floats: Float32Array;
  integers: Int32Array;
  private used = CONSTANT_BYTES;
  private mapped = 0;
  private scratchAddress = 0;
  private scratchBytes = 0;

  constructor(private readonly use: MemoryUse) {
    this.kernels = takeMemory(use);
    this.floats = new Float32Array(this.kernels.memory.buffer);
    this.integers = new Int32Array(this.kernels.memory.buffer);
    collected?.push(this);
  }

  /** The address of `bytes` bytes of zeros. */
  allocate(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.used > this.floats.byteLength) {
      const { memory } = this.kernels;
      // Untouched pages cost nothing, while every growth makes the garbage collector look around.
      const wanted = this.used + Math.min(this.used, 2 ** 26) + SPARE_BYTES[this.use];
      memory.grow(Math.ceil((wanted - memory.buffer.byteLength) / PAGE_BYTES));
      this.floats = new Float32Array(memory.buffer);
      this.integers = new Int32Array(memory.buffer);
    }
    return address;
  }

  /** Has the system map up to `most` more of the `ahead` bytes that are handed out next. Their first use is then quick. */
  mapAhead(ahead: number, most: number): void {
    const from = Math.max(this.mapped, this.used);
    this.mapped = Math.min(from + most, this.used + ahead, this.floats.byteLength);
    this.floats.fill(0, from / 4, this.mapped / 4);
  }

  /** Room that a kernel may use for the length of one call. */
  scratch(bytes: number): number {
    if (bytes > this.scratchBytes) {
      this.scratchAddress = this.allocate(bytes);
      this.scratchBytes = bytes;
    }
    return this.scratchAddress;
  }

  /** Leaves the memory to a later heap. A kernel that is called on this one afterwards throws. */
  release(): void {
    if (!this.kernels) return;
    returnMemory(this.use, this.kernels, this.used);
    Object.assign(this, { kernels: undefined, floats: undefined, integers: undefined });
  }
}
