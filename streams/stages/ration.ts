// Lets a live stream be built over many calls, none of which takes long. Until it is whole, it gives silence.
import { type Building, builtAtOnce } from "../../src/kernels/memory/building.js";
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
  private waiting: Building<void> | undefined;
  private readonly heaps: Heap[] = [];
  private unbuilt = 0;

  get isBuilt(): boolean {
    return this.unbuilt === 0;
  }

  /**
   * Before each block. With `isGradual`, a stage is built in the calls after its first frame, a part in each, and a frame
   * ends at the first stage that is not built.
   */
  allow(isGradual: boolean): void {
    this.isGradual = isGradual;
    if (this.waiting) this.advance();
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

  /** Has a stage built, now or before later blocks. While another waits, it must ask again. */
  ask(building: Building<void>): void {
    this.waiting ??= building;
    if (!this.isGradual) this.advance();
  }

  private advance(): void {
    const { waiting } = this;
    if (!waiting) return;
    if (!this.isGradual) builtAtOnce(waiting);
    else if (!waiting.next().done) return;
    this.waiting = undefined;
    this.unbuilt--;
  }
}
