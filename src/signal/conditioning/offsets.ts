// Follows each channel's DC offset. A high-pass would turn the phase of the bass; this leaves audio without an offset
// as it is, to the bit.
import { createMoments } from "../../kernels/audio/samples.js";
import type { Floats } from "../../kernels/workspace.js";

/** Seconds over which an offset is measured. Fewer follow a drift more closely, and take more of the bass for one. */
const WINDOW_SECONDS = 0.4;
/** A mean is an offset from this share of the channel's deviation on. Less mistakes more noise for an offset. */
const LEAST_SHARE = 0.05;
/** In a short window a low note has a mean too, so the share grows by the square of this over the window's length. */
const BASS_SECONDS = 0.03;
/** While louder sound hides a known offset, it is followed with this time constant. */
const HIDDEN_SECONDS = 0.5;
/** Until an offset has been seen, a whole window is judged only once in so many hops. */
const IDLE_HOPS = 4;

export interface OffsetTracker {
  /** Takes in the hop that `incoming` holds. */
  observe(): void;
  /** In place, gliding from the offsets of the last call to the newest. */
  remove(audio: Float32Array): void;
}

/** A hop is [channel][sample]. */
export function createOffsetTracker(incoming: Floats, hop: number, hopSeconds: number): OffsetTracker {
  const channels = incoming.length / hop;
  const momentsOf = createMoments(incoming, channels);
  const room = Math.ceil(WINDOW_SECONDS / hopSeconds);
  // Rings of [hop][channel]: means under a falling and a rising ramp, which sum to the plain mean, and mean squares.
  const [falling, rising, squares] = [0, 1, 2].map(() => new Float64Array(room * channels));
  const [means, trends, offsets, removed] = [0, 1, 2, 3].map(() => new Float64Array(channels));
  // A Hann window at the edges of the hops, oldest first. The ramps join its points with straight lines.
  const weights = new Float64Array(room + 1);
  let observed = 0;
  let hasOffset = false;
  let hasRemoved = false;

  function record(row: number): void {
    const moments = momentsOf();
    for (let channel = 0; channel < channels; channel++) {
      const first = moments[4 * channel];
      const mean = moments[4 * channel + 1] / hop;
      rising[row + channel] = moments[4 * channel + 2] / (hop * hop) + first / 2;
      falling[row + channel] = first + mean - rising[row + channel];
      squares[row + channel] = moments[4 * channel + 3] / hop + first * (first + 2 * mean);
    }
  }

  /** Sets the channel's mean and trend over the last `count` hops. True if they stand out from its sound. */
  function measure(channel: number, count: number): boolean {
    let total = 0;
    let inertia = 0;
    let weighted = 0;
    let moment = 0;
    let plain = 0;
    let energy = 0;
    for (let index = 0; index < count; index++) {
      const at = ((observed - count + index) % room) * channels + channel;
      const time = index - count / 2;
      const early = weights[index] * falling[at];
      const late = weights[index + 1] * rising[at];
      total += (weights[index] + weights[index + 1]) / 2;
      inertia += weights[index] * time * time;
      weighted += early + late;
      moment += early * time + late * (time + 1);
      plain += falling[at] + rising[at];
      energy += squares[at];
    }
    means[channel] = weighted / total;
    // From the window's middle to its end. A window that is still growing would take bass for a slope.
    trends[channel] = count === room ? ((moment / inertia) * count) / 2 : 0;
    const share = LEAST_SHARE + (BASS_SECONDS / (count * hopSeconds)) ** 2;
    const largest = Math.max(Math.abs(means[channel]), Math.abs(means[channel] - offsets[channel]));
    return largest ** 2 > share ** 2 * (energy / count - (plain / count) ** 2);
  }

  return {
    observe() {
      // A muted input has no offset, and says nothing about the one that it will have again.
      if (isSilent(incoming.values)) {
        observed = 0;
        return;
      }
      record((observed++ % room) * channels);
      if (!hasOffset && observed > room && observed % IDLE_HOPS > 0) return;
      const count = Math.min(observed, room);
      if (observed <= room) {
        for (let edge = 0; edge <= count; edge++) weights[edge] = Math.sin((Math.PI * (edge + 0.5)) / (count + 1)) ** 2;
      }
      let standsOut = false;
      for (let channel = 0; channel < channels; channel++) standsOut = measure(channel, count) || standsOut;
      hasOffset ||= standsOut;
      if (!hasOffset) return;
      for (let channel = 0; channel < channels; channel++) {
        if (standsOut) offsets[channel] = means[channel] + trends[channel];
        else offsets[channel] += (hopSeconds / HIDDEN_SECONDS) * (means[channel] - offsets[channel]);
      }
    },
    remove(audio) {
      if (isSilent(audio)) {
        hasRemoved = false;
        return;
      }
      if (!hasRemoved) removed.set(offsets);
      hasRemoved = true;
      if (!hasOffset) return;
      for (let channel = 0; channel < channels; channel++) {
        const from = removed[channel];
        const step = (offsets[channel] - from) / hop;
        for (let n = 0; n < hop; n++) audio[channel * hop + n] -= from + step * (n + 0.5);
      }
      removed.set(offsets);
    },
  };
}

function isSilent(audio: Float32Array): boolean {
  for (let n = 0; n < audio.length; n++) if (audio[n] !== 0) return false;
  return true;
}
