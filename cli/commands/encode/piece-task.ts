// What a worker thread does with one piece of a recording.
import { on } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { map, pipe } from "rxjs";
import type { AudioBlock } from "../../../src/signal/audio-block.js";
import { type EncoderDesign, encode, encodeStems, type TrackRecord } from "../../../streams/index.js";
import { openPipeline } from "../../../streams/push.js";
import { type Piece, tileLengthOf } from "./pieces.js";

export interface PieceEncoding {
  readonly design: EncoderDesign;
  /** Whether the output is the channels of the sources and then those of the ambience, rather than their sum. */
  readonly stems: boolean;
  readonly tracks: boolean;
}

export interface PieceTask extends PieceEncoding {
  readonly piece: Piece;
  /** Brings the input in chunks. Each `Delivery` is answered with a `Receipt`. */
  readonly port: MessagePort;
}

export interface Delivery {
  /** [microphone][sample] */
  readonly chunk: Float32Array<ArrayBuffer>;
  /** Tiles that have served, to be filled again. */
  readonly spares: readonly Tile[];
}

export interface Receipt {
  /** The chunk's memory, to be filled again. */
  readonly buffer: ArrayBuffer;
  /** The output that the chunk has completed. */
  readonly tiles: readonly Tile[];
  /** In the last one: the piece's own track records, with the recording's times and ids that hold only within it. */
  readonly records?: readonly TrackRecord[];
}

/** [channel][sample], of `tileLengthOf` samples. */
export type Tile = Float32Array<ArrayBuffer>;

export function channelCountOf({ design, stems }: PieceEncoding): number {
  return (stems ? 2 : 1) * design.channelCount;
}

/** Views of the channels in [channel][sample]. */
export function channelsIn(samples: Float32Array, channelCount: number): Float32Array[] {
  const length = samples.length / channelCount;
  return Array.from({ length: channelCount }, (_, channel) =>
    samples.subarray(channel * length, (channel + 1) * length),
  );
}

export async function encodePiece(task: PieceTask): Promise<void> {
  const { design, piece, port } = task;
  const records: TrackRecord[] = [];
  const onTracks = ({ time, sources }: TrackRecord): void => {
    const at = piece.from + Math.round(time * design.sampleRate);
    if (at >= piece.start && at < piece.end) records.push({ time: at / design.sampleRate, sources });
  };
  const unheard = piece.heard - piece.from;
  const options = { aligned: true, reuseBlocks: true, unheard, onTracks: task.tracks ? onTracks : undefined };
  const encoder = task.stems
    ? pipe(
        encodeStems(design, options),
        map(({ sources, ambience }) => [...sources, ...ambience]),
      )
    : encode(design, options);
  const [tiles, spares]: Tile[][] = [[], []];
  const { push, finish, close } = openPipeline(pipe(encoder, map(createTileCutter(task, spares, tiles))));
  try {
    let position = piece.from;
    for await (const [delivery] of on(port, "message") as AsyncIterable<[Delivery]>) {
      const { buffer } = delivery.chunk;
      const block = channelsIn(delivery.chunk, design.microphoneCount);
      spares.push(...delivery.spares);
      push(block);
      position += block[0].length;
      const isLast = position >= piece.to;
      if (isLast) finish();
      const receipt: Receipt = { buffer, tiles: tiles.splice(0), records: isLast ? records : undefined };
      port.postMessage(receipt, [buffer, ...receipt.tiles.map((tile) => tile.buffer)]);
      if (isLast) return;
    }
  } finally {
    close();
  }
}

/** Takes the stream's whole output, and adds the part that is used to `tiles`. */
function createTileCutter(task: PieceTask, spares: Tile[], tiles: Tile[]): (block: AudioBlock) => void {
  const { from, to, start, end } = task.piece;
  const length = tileLengthOf(task.design.sampleRate);
  const last = Math.min(to, end + length);
  let tile: Tile | undefined;
  let position = from;

  return (block) => {
    const stop = Math.min(last, position + block[0].length);
    for (let at = Math.max(start, position); at < stop; ) {
      const filled = (at - start) % length;
      const next = Math.min(stop, at + length - filled);
      tile ??= spares.pop() ?? new Float32Array(block.length * length);
      for (let channel = 0; channel < block.length; channel++) {
        tile.set(block[channel].subarray(at - position, next - position), channel * length + filled);
      }
      if (filled + next - at === length || next === last) {
        tiles.push(tile);
        tile = undefined;
      }
      at = next;
    }
    position += block[0].length;
  };
}
