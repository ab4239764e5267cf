// What the page and a job's worker say to each other.
import type { AudioBlock } from "../../../src/signal/audio-block.js";

/** A worker's way back to the page. */
export interface JobLink {
  /** The page's audio, fetched a piece at a time, so that it is never held twice. */
  readonly blocks: AsyncIterable<AudioBlock>;
  report(fraction: number): void;
  /** Has these channels moved to the page with the result, not copied. */
  handOver(channels: AudioBlock): void;
}

export type ToWorker =
  | { readonly kind: "start"; readonly name: string; readonly request: unknown }
  | { readonly kind: "block"; readonly block: AudioBlock | undefined };

export type ToPage =
  | { readonly kind: "pull" }
  | { readonly kind: "progress"; readonly fraction: number }
  | { readonly kind: "done"; readonly result: unknown }
  | { readonly kind: "failed"; readonly message: string; readonly isInputError: boolean };
