// Lets a live stream be built over many calls, none of which takes long. Until it is whole, it gives silence.
import type { Heap } from "../../src/kernels/memory/heap.js";

/** Bytes of new memory that are made ready for the next stages, and in each call. A first write costs a page fault. */
const MAPPED = { ahead: 2 ** 22, perCall: 2 ** 18 };

let inForce: BuildRation | undefined;

/** The ration of the stream that is being subscribed to, if it has one. */
export function currentRation(): BuildRation | undefined {
  return inForce;
}

export class BuildRation {
  private isGradual = false;
  private waiting: (() => void) | undefined;
  private readonly heaps: Heap[] = [];
  private unbuilt = 0;

  get isBuilt(): boolean {
    return this.unbuilt === 0;
  }

  /**
   * Before each block. With `isGradual`, a stage is built in the call after its first frame, which seldom completes
   * another, and a frame ends at the first stage that is not built.
   */
  allow(isGradual: boolean): void {
    const { waiting } = this;
    this.isGradual = isGradual;
    this.waiting = undefined;
    if (waiting) waiting();
    else if (isGradual && !this.isBuilt) for (const heap of this.heaps) heap.mapAhead(MAPPED.ahead, MAPPED.perCall);
  }

  /** For memory that stages will take. */
  watch(heap: Heap): void {
    this.heaps.push(heap);
  }

  /** Applies to all stages that `subscribe` opens. */
  cover(subscribe: () => void): void {
    const outer = inForce;
    inForce = this;
    try {
      subscribe();
    } finally {
      inForce = outer;
    }
  }

  /** For stages that are opened. */
  enrol(count: number): void {
    this.unbuilt += count;
  }

  /** Has a stage built, now or before a later block. While another waits, it must ask again. */
  ask(build: () => void): void {
    const counted = (): void => {
      this.unbuilt--;
      build();
    };
    if (this.isGradual) this.waiting ??= counted;
    else counted();
  }
}
