import { instantiateKernels, type Kernels } from "./instance.js";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** The start of the memory holds the kernels' own constants. */
const CONSTANT_BYTES = 4096;

/** WebAssembly memory that is handed out and never taken back: it goes with the heap. */
export class Heap {
  readonly kernels: Kernels = instantiateKernels();
  /** All of the memory. An allocation may replace these views, so read them again after one. */
  floats: Float32Array = new Float32Array(0);
  integers: Int32Array = new Int32Array(0);
  private used = CONSTANT_BYTES;
  private scratchAddress = 0;
  private scratchBytes = 0;

  /** The address of `bytes` bytes of zeros. */
  allocate(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.used > this.floats.byteLength) {
      const { memory } = this.kernels;
      // Untouched pages cost nothing, while every growth makes the garbage collector look around.
      const wanted = this.used + Math.min(this.used, 2 ** 26) + 2 ** 22;
      memory.grow(Math.ceil((wanted - memory.buffer.byteLength) / PAGE_BYTES));
      this.floats = new Float32Array(memory.buffer);
      this.integers = new Int32Array(memory.buffer);
    }
    return address;
  }

  /** Room that a kernel may use for the length of one call. */
  scratch(bytes: number): number {
    if (bytes > this.scratchBytes) {
      this.scratchAddress = this.allocate(bytes);
      this.scratchBytes = bytes;
    }
    return this.scratchAddress;
  }
}
