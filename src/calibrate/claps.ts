// Finds claps in a stream of audio, and cuts out the first milliseconds of each.
import type { ArrayGeometry } from "../array/geometry.js";
import type { AudioBlock } from "../signal/audio-block.js";
import { createSpectrumSampler } from "../signal/transforms/spectrum-sampler.js";
import { crossingSecondsOf, measuredHertzOf } from "./sampling.js";

export interface Clap {
  /** Of its onset, from the start of the recording. */
  readonly seconds: number;
  /** Its highest short-term power. */
  readonly power: number;
  readonly isClipped: boolean;
  /** [channel][sample] */
  readonly samples: readonly Float32Array[];
  /** The sample at which it reaches the first microphone. */
  readonly onset: number;
  /** [frequency] The power of the room's answer to it, in all channels. */
  readonly reverberation: Float64Array;
}

export interface ClapFinder {
  push(block: AudioBlock): void;
  /** Hands over the last clap, if the recording ends before its reverberation does. */
  finish(): void;
}

/** Time constants in seconds, of the short-term power and of the background. */
const SMOOTHING = { fast: 0.0003, slow: 0.03 };
/** Short-term power over the background at a clap. Less finds claps in more noise, and takes syllables for claps. */
const RISE = 20;
/** A rise by this factor within the cut is the clap itself, and what came before it was a rustle. */
const LOUDER = 4;
/** The share of its highest power at which a clap begins. */
const ONSET_SHARE = 0.02;
/** Seconds that are cut out around the rise, besides the time that sound takes to cross the array. */
const CUT = { before: 0.004, after: 0.008 };
/** Seconds of reverberation that are measured after the cut, unless the next clap comes first. */
const REVERBERATION_SECONDS = 0.12;
/** A wave is clipped if so many samples share its peak: at full scale, and at any level above `least`. */
const FLAT_TOP = { atFullScale: 2, elsewhere: 4, least: 0.1, tolerance: 1e-4 };

/** Takes the recording block by block. Its memory does not grow. */
export function createClapFinder(drawing: ArrayGeometry, sampleRate: number, found: (clap: Clap) => void): ClapFinder {
  const channelCount = drawing.microphones.length;
  const crossingSeconds = crossingSecondsOf(drawing);
  const after = Math.ceil((CUT.after + crossingSeconds) * sampleRate);
  const length = after + Math.ceil((CUT.before + crossingSeconds) * sampleRate);
  const rings = Array.from({ length: channelCount }, () => new Float32Array(length));
  const powers = new Float32Array(length);
  const [fastStep, slowStep] = [SMOOTHING.fast, SMOOTHING.slow].map((seconds) => 1 / (seconds * sampleRate));
  let [frame, fast, slow, risePower] = [0, 0, 0, 0];
  let cutAt = -1;
  let ringing: Clap | undefined;
  const hertz = measuredHertzOf(drawing, sampleRate);
  const transform = createSpectrumSampler(length, hertz.length, hertz[1] / sampleRate);
  const hann = powers.map((_, at) => Math.sin((Math.PI * at) / length) ** 2);
  const unrolled = (ring: Float32Array): Float32Array => ring.map((_, at) => ring[(frame + 1 + at) % length]);

  const cut = (): Clap => {
    const envelope = unrolled(powers);
    const power = envelope.reduce((most, each) => Math.max(most, each));
    let onset = length - 1 - after;
    while (onset > 0 && envelope[onset - 1] > ONSET_SHARE * power) onset--;
    const samples = rings.map(unrolled);
    const seconds = (frame + 1 - length + onset) / sampleRate;
    return {
      seconds,
      power,
      isClipped: samples.some(isClipped),
      samples,
      onset,
      reverberation: new Float64Array(hertz.length),
    };
  };

  const listen = ({ reverberation }: Clap): void => {
    for (const ring of rings) {
      const spectrum = transform(unrolled(ring).map((sample, at) => sample * hann[at]));
      for (let bin = 0; bin < hertz.length; bin++)
        reverberation[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    }
  };

  const finish = (): void => {
    if (ringing) found(ringing);
    ringing = undefined;
  };

  const push = (block: AudioBlock): void => {
    for (let at = 0; at < block[0].length; at++, frame++) {
      const [now, before] = [frame % length, (frame + length - 1) % length];
      // The steps between samples, so that rumble and hum count little.
      let power = 0;
      for (let channel = 0; channel < channelCount; channel++) {
        power += (block[channel][at] - rings[channel][before]) ** 2;
        rings[channel][now] = block[channel][at];
      }
      fast += Math.min(1, fastStep) * (power - fast);
      slow += Math.max(slowStep, 1 / (frame + 1)) * (power - slow);
      powers[now] = fast;
      if (fast > (frame <= cutAt ? LOUDER * risePower : RISE * slow)) {
        finish();
        risePower = fast;
        cutAt = frame + after;
      }
      const since = frame - cutAt;
      if (since === 0) ringing = cut();
      else if (since > REVERBERATION_SECONDS * sampleRate) finish();
      else if (ringing && since >= length && since % (length >> 1) === 0) listen(ringing);
    }
  };
  return { push, finish };
}

function isClipped(samples: Float32Array): boolean {
  const peak = samples.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  const atPeak = samples.filter((each) => Math.abs(each) >= peak * (1 - FLAT_TOP.tolerance)).length;
  const isFullScale = Math.abs(peak - 1) < FLAT_TOP.tolerance;
  return peak > FLAT_TOP.least && atPeak >= (isFullScale ? FLAT_TOP.atFullScale : FLAT_TOP.elsewhere);
}
