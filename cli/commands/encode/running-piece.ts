// A piece that a worker is encoding, as the main thread sees it: input goes out, and tiles come back.
import { MessageChannel } from "node:worker_threads";
import type { StoredAudio } from "../../../src/check/learning/sample.js";
import { InputError } from "../../../src/input-error.js";
import type { TrackRecord } from "../../../streams/index.js";
import type { Pool } from "../../workers/pool.js";
import {
  channelCountOf,
  type Delivery,
  type PieceEncoding,
  type PieceTask,
  type Receipt,
  type Tile,
} from "./piece-task.js";
import { type Piece, tileLengthOf } from "./pieces.js";
import { createTileQueue, type TileQueue } from "./tile-queue.js";

export interface RunningPiece {
  /** The first tile of a piece that starts at a seam. The piece before fades into it. */
  readonly opening?: Tile;
  /** The others. */
  readonly tiles: TileQueue;
  /** The place of the oldest of those, in samples. Whoever takes one moves it on. */
  next: number;
  readonly end: number;
  /** Once the worker is done. */
  readonly records?: readonly TrackRecord[];
  close(): void;
}

export interface PieceListener {
  /** There is more to read. `share` is that of the piece's input which has been encoded since the last call. */
  advance(share: number): void;
  fail(error: unknown): void;
}

/**
 * The most samples in a chunk and in what it yields, over all channels, and the chunks under way. More keep a worker fed
 * while this thread is busy, and take memory.
 */
const CHUNK = { samples: 1 << 18, yielded: 1 << 20, ahead: 8 };

export function startPiece(
  pool: Pool<PieceTask>,
  input: StoredAudio,
  encoding: PieceEncoding,
  piece: Piece,
  { advance, fail }: PieceListener,
): RunningPiece {
  const { channelCount } = input;
  const tiles = createTileQueue();
  const { port1: near, port2: far } = new MessageChannel();
  const chunkLength = Math.ceil(Math.min(CHUNK.samples / channelCount, CHUNK.yielded / channelCountOf(encoding)));
  const chunkCount = Math.ceil((piece.to - piece.from) / chunkLength);
  let sent = 0;

  const send = (buffer: ArrayBuffer, spareCount = 0): void => {
    if (sent === chunkCount) return;
    const at = piece.from + sent++ * chunkLength;
    const length = Math.min(chunkLength, piece.to - at);
    const chunk = new Float32Array(buffer, 0, channelCount * length);
    for (const [channel, samples] of input.read(at, length).entries()) {
      if (samples.length < length) throw changedWhileRead();
      chunk.set(samples, channel * length);
    }
    const spares = tiles.spares.splice(0, spareCount);
    near.postMessage({ chunk, spares } satisfies Delivery, [buffer, ...spares.map((tile) => tile.buffer)]);
  };
  const orFail = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      fail(error);
    }
  };
  const receive = (receipt: Receipt): void =>
    orFail(() => {
      for (const tile of receipt.tiles) {
        if (piece.start > 0 && !running.opening) running.opening = tile;
        else tiles.add(tile);
      }
      running.records = receipt.records;
      send(receipt.buffer, receipt.tiles.length);
      advance(1 / chunkCount);
    });
  const running = {
    opening: undefined as Tile | undefined,
    tiles,
    next: piece.start > 0 ? piece.start + tileLengthOf(encoding.design.sampleRate) : 0,
    end: piece.end,
    records: undefined as Receipt["records"],
    close(): void {
      near.off("message", receive).close();
      tiles.close();
    },
  };

  near.on("message", receive);
  pool.run({ ...encoding, piece, port: far }, [far]).catch(fail);
  orFail(() => {
    for (let count = 0; count < CHUNK.ahead; count++) send(new Float32Array(channelCount * chunkLength).buffer);
  });
  return running;
}

export function changedWhileRead(): InputError {
  return new InputError(
    "The input changed its length while it was read.\nWait until it is whole, and encode it again.",
  );
}
