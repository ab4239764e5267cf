import { scale } from "../../kernels/elementwise.js";
import { recorded } from "../../kernels/memory/recording.js";
import type { Matrices } from "../../kernels/view.js";
import type { Floats, Workspace } from "../../kernels/workspace.js";
import type { Tiling } from "../tiling.js";

/** Where frames are among columns that are overwritten in turn. */
export interface Ring {
  /** The column that arrived last. */
  newest: number;
  /** How many columns, up to that one, have arrived since a frame was last served. */
  arrived: number;
  /** The column of the frame that is being encoded. */
  served: number;
}

/** The frames before and after the one that is being encoded. Offsets count frames from it. */
export interface History {
  /** [microphone × frame] */
  readonly frames: Matrices;
  readonly ring: Ring;
  /** Takes the newest frame, with a factor for each microphone. */
  push(spectra: Matrices, gains: ArrayLike<number>, audio: Floats): void;
  /** [microphone × 1] */
  spectraAt(offset: number): Matrices;
  /** [microphone][hop], as it came in. Only with `keepsAudio`. */
  audioAt(offset: number): Floats;
}

export function createHistory(
  { hop, taper, framesAhead }: Tiling,
  microphones: number,
  keepsAudio: boolean,
  workspace: Workspace,
): History {
  const { length } = taper;
  const frames = workspace.series(hop + 1, microphones, length);
  const hops = keepsAudio ? workspace.floats(length * microphones * hop).split(length) : undefined;
  const factors = workspace.constants(microphones, 1, () => 1);
  const ring = { newest: length - 1, arrived: 0, served: 0 };
  const columnAt = (offset: number): number => (ring.served + offset + 2 * length) % length;
  const take = recorded(workspace, (spectra: Matrices, column: number) =>
    scale(frames.column(column), spectra, factors),
  );
  let pushed = 0;
  return {
    frames,
    ring,
    push(spectra, gains, audio) {
      ring.newest = (ring.newest + 1) % length;
      ring.served = (ring.newest - framesAhead + length) % length;
      ring.arrived = pushed++ > framesAhead ? 1 : pushed;
      factors.transposed.setSharedRow(0, gains);
      take(spectra, ring.newest);
      hops?.[ring.newest].values.set(audio.values);
    },
    spectraAt: (offset) => frames.column(columnAt(offset)),
    audioAt(offset) {
      if (!hops) throw new RangeError("This history keeps no audio.");
      return hops[columnAt(offset)];
    },
  };
}
