// Encoded audio that waits for its turn: in memory while the output keeps up, and in a spool beyond that.
import { readSync } from "node:fs";
import { createSpool } from "../../containers/spool.js";
import { explainingFailure } from "../../file-errors.js";
import type { Tile } from "./piece-task.js";

export interface TileQueue {
  readonly length: number;
  /** Tiles that the queue is done with. The caller may take them. */
  readonly spares: Tile[];
  add(tile: Tile): void;
  /** The oldest, which is valid until the next call. */
  take(): Tile;
  close(): void;
}

const CONTENT = "the encoded audio that waits for its turn";
/** Tiles. More ride out a longer stall of the output without the spool, and take memory. */
const MOST_IN_MEMORY = 24;

export function createTileQueue(): TileQueue {
  const spool = createSpool(CONTENT);
  const inMemory = new Map<number, Tile>();
  const spares: Tile[] = [];
  let [added, taken, size] = [0, 0, 0];
  let lent: Tile | undefined;

  const readBack = (index: number): Tile => {
    const tile = spares.pop() ?? new Float32Array(size);
    const bytes = new Uint8Array(tile.buffer);
    explainingFailure("read", CONTENT, () => readSync(spool.descriptor, bytes, 0, bytes.length, index * bytes.length));
    return tile;
  };

  return {
    get length() {
      return added - taken;
    },
    spares,
    add(tile) {
      const index = added++;
      size = tile.length;
      if (inMemory.size < MOST_IN_MEMORY) return void inMemory.set(index, tile);
      spool.write(new Uint8Array(tile.buffer), index * tile.byteLength);
      spares.push(tile);
    },
    take() {
      if (lent) spares.push(lent);
      lent = inMemory.get(taken) ?? readBack(taken);
      inMemory.delete(taken++);
      return lent;
    },
    close: spool.close,
  };
}
