// The workers that share one recording.
import type { EncoderDesign, EncoderOptions } from "../../../streams/index.js";
import type { AudioInput } from "../../input/wav-input.js";
import type { PumpInput } from "../../pump.js";
import { openPool } from "../../workers/pool.js";
import { encodeInPieces, type Outlets, type Team } from "./joined-pieces.js";
import type { PieceEncoding, PieceTask } from "./piece-task.js";
import { PIECE_SECONDS, usefulJobs } from "./pieces.js";

export interface DesignTask {
  readonly options: EncoderOptions;
}

export interface Jobs {
  /** In a worker, which is idle until there is a design. Nothing if it fails: the caller's own attempt then says why. */
  design(options: EncoderOptions): Promise<EncoderDesign | undefined>;
  /** Gives the encoded audio, in reused blocks. `input` is the recording, or some of its channels. */
  encode(input: AudioInput, encoding: PieceEncoding, outlets: Outlets): PumpInput;
  close(): Promise<void>;
}

/** Starts the workers, which load while the recording is screened. Says so if it cannot use all that are wanted. */
export function startJobs(
  { label, header, stored }: AudioInput,
  wanted: number,
  say: (note: string) => void,
): Jobs | undefined {
  if (!stored) {
    say(`Using one job, since ${label} can only be read in order. Save it as a file to use ${wanted}.`);
    return undefined;
  }
  const length = stored.paddedFrameCount ?? stored.frameCount;
  const count = usefulJobs(wanted, length / header.sampleRate);
  if (count < wanted) {
    const jobs = count === 1 ? "one job" : `${count} jobs`;
    say(`Using ${jobs}, since ${label} is too short for more: each needs ${PIECE_SECONDS.shortest} s of it.`);
  }
  if (count === 1) return undefined;
  const pool = openPool<PieceTask | DesignTask>(count);
  const team: Team = { pool, count, length, running: [] };
  return {
    design: (options) => pool.run<EncoderDesign>({ options }).catch(() => undefined),
    encode: (...args) => encodeInPieces(team, ...args),
    async close() {
      await pool.close();
      for (const piece of team.running.splice(0)) piece.close();
    },
  };
}
