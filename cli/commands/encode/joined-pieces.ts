// The workers' pieces, joined into the stream that one encoder would give.
import { setImmediate } from "node:timers/promises";
import type { StoredAudio } from "../../../src/check/learning/sample.js";
import { directionOf } from "../../../src/math/direction.js";
import { createFollower } from "../../../src/parametric/tracker.js";
import type { AudioBlock } from "../../../src/signal/audio-block.js";
import type { TrackRecord } from "../../../streams/index.js";
import { type AudioInput, readAll } from "../../input/wav-input.js";
import type { PumpInput } from "../../pump.js";
import type { Pool } from "../../workers/pool.js";
import { channelCountOf, channelsIn, type PieceEncoding, type PieceTask, type Tile } from "./piece-task.js";
import { cutIntoPieces, tileLengthOf } from "./pieces.js";
import { changedWhileRead, type RunningPiece, startPiece } from "./running-piece.js";

export interface Outlets {
  readonly onTracks: (record: TrackRecord) => void;
  /** Is told where the next block belongs. With it the blocks come as they are made, and without it in order. */
  readonly seek?: (frame: number) => void;
}

export interface Team {
  readonly pool: Pool<PieceTask>;
  readonly count: number;
  /** Of the recording, in samples. */
  readonly length: number;
  /** The pieces that have been started and not yet written, oldest first. */
  readonly running: RunningPiece[];
}

/** One piece is encoded while one is written, so that a worker need not wait for the output. */
const PIECES_PER_JOB = 2;

export function encodeInPieces(
  { pool, count, length, running }: Team,
  input: AudioInput,
  encoding: PieceEncoding,
  { onTracks, seek }: Outlets,
): PumpInput {
  const pieces = cutIntoPieces(encoding.design, length, count);
  const channelCount = channelCountOf(encoding);
  const tileLength = tileLengthOf(input.header.sampleRate);
  const failures: unknown[] = [];
  let [started, piecesDone] = [0, 0];
  let warnings: string[] | undefined;
  let wake = (): void => {};

  const fail = (error: unknown): void => {
    failures.push(error);
    wake();
  };
  const advance = (share: number): void => {
    piecesDone += share;
    wake();
  };
  const until = async (isReady: () => unknown): Promise<void> => {
    // Workers are fed, and Ctrl-C is heard, between turns of the event loop.
    await setImmediate();
    while (failures.length === 0 && !isReady()) await new Promise<void>((resolve) => (wake = resolve));
    if (failures.length > 0) throw failures[0];
  };
  const startMore = (): void => {
    while (started < pieces.length && running.length < PIECES_PER_JOB * count) {
      running.push(startPiece(pool, input.stored as StoredAudio, encoding, pieces[started++], { advance, fail }));
    }
  };
  /** Only a reading in order can tell of a file's faults, such as samples that are no numbers. */
  const readThrough = async (): Promise<void> => {
    let frameCount = 0;
    const found = await readAll(input, (block) => {
      frameCount += block[0].length;
    });
    if (frameCount !== length) throw changedWhileRead();
    warnings = found;
    wake();
  };

  /** A piece's last tile fades into the opening of the next. */
  const hasTile = ({ tiles, next, end }: RunningPiece, rank: number): boolean =>
    tiles.length > 0 && (rank === 0 || seek !== undefined) && (next < end || running[rank + 1]?.opening !== undefined);
  const takeTile = (rank: number): AudioBlock => {
    const piece = running[rank];
    const [at, tile] = [piece.next, piece.tiles.take()];
    if (at === piece.end) fadeOut(tile, running[rank + 1].opening as Tile, tileLength);
    piece.next += tileLength;
    seek?.(at);
    return channelsIn(tile, channelCount).map((samples) => samples.subarray(0, length - at));
  };

  async function* joinTiles(): AsyncGenerator<AudioBlock, undefined> {
    const renumber = createRenumbering();
    startMore();
    const { settle } = input.stored ?? {};
    if (!settle) readThrough().catch(fail);
    while (running.length > 0) {
      const [oldest] = running;
      const isDone = (): boolean => oldest.records !== undefined && oldest.tiles.length === 0;
      await until(() => isDone() || running.some(hasTile));
      if (!isDone()) {
        yield takeTile(running.findIndex(hasTile));
        continue;
      }
      for (const record of oldest.records ?? []) onTracks(renumber(record));
      running.shift()?.close();
      startMore();
    }
    if (settle?.()) warnings = input.finish();
    else if (settle) await readThrough();
    await until(() => warnings);
  }

  const tiles = joinTiles();
  return {
    label: input.label,
    header: { ...input.header, frameCount: length },
    next: async () => (await tiles.next()).value,
    finish: () => warnings ?? [],
    framesDone: () => (length * piecesDone) / pieces.length,
  };
}

/** Both are [channel][sample]. The weights sum to 1, as suits two versions of one waveform; equal samples stay exact. */
function fadeOut(tile: Tile, next: Tile, length: number): void {
  for (let n = 0; n < length; n++) {
    const share = Math.sin((Math.PI * (n + 0.5)) / (2 * length)) ** 2;
    for (let at = n; at < tile.length; at += length) tile[at] += share * (next[at] - tile[at]);
  }
}

/** Follows the sources anew through the records of all pieces, so that an id crosses a seam as it does any moment. */
function createRenumbering(): (record: TrackRecord) => TrackRecord {
  const follow = createFollower();
  return ({ time, sources }) => ({
    time,
    sources: sources.map((source) => ({ ...source, id: follow(directionOf(source), time) })),
  });
}
