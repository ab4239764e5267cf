// Plays one voice, and passes over to the next without a click.
import type { AudioBlock } from "../../../src/signal/audio-block.js";
import { glideOf } from "./glide.js";
import type { Voice } from "./voice.js";

/** After its latency, a new voice runs unheard for this long. Longer lets its analysis settle; shorter answers sooner. */
const SETTLE_SECONDS = 0.08;
/** Longer is smoother, but for that long two voices run. */
const FADE_SECONDS = 0.04;

export class Switcher {
  started = false;
  private incoming?: Voice;
  /** Samples since it was brought in. It stops at the latency until the voice is built. */
  private incomingAge = 0;
  /** Waits for a fade to end. */
  private queued?: Voice;
  private readonly fadeStart: number;
  private readonly fadeLength: number;

  constructor(
    public heard: Voice,
    private readonly latency: number,
    private readonly sampleRate: number,
    private readonly onSwitch: (voice: Voice) => void,
  ) {
    this.fadeStart = latency + SETTLE_SECONDS * sampleRate;
    this.fadeLength = FADE_SECONDS * sampleRate;
  }

  /** A voice that played before is rid of its old sound by the time it is heard. */
  switchTo(voice: Voice): void {
    if (!this.started) {
      voice.gain = voice.trim;
      this.hear(voice);
    } else if (this.faded() > 0) this.queued = voice;
    else if (voice !== this.incoming) this.bringIn(voice);
  }

  /** Adds to `out`, whose channels may outnumber a voice's. */
  process(microphones: AudioBlock, ideal: AudioBlock, out: AudioBlock): void {
    const { heard, incoming } = this;
    const before = this.faded();
    heard.process(microphones, ideal);
    incoming?.process(microphones, ideal, true);
    this.started = true;
    if (incoming)
      this.incomingAge = Math.min(this.incomingAge + out[0].length, incoming.isBuilt ? Infinity : this.latency);
    const after = this.faded();
    this.mix(out, heard, 1 - before, 1 - after);
    if (!incoming) return;
    this.mix(out, incoming, before, after);
    if (after < 1) return;
    this.hear(incoming);
    this.bringIn(this.queued);
  }

  private bringIn(voice: Voice | undefined): void {
    this.incoming = voice === this.heard ? undefined : voice;
    this.incomingAge = 0;
    this.queued = undefined;
  }

  private hear(voice: Voice): void {
    this.heard = voice;
    this.onSwitch(voice);
  }

  /** The incoming voice's share. The shares sum to 1, since the voices are aligned and much alike. */
  private faded(): number {
    const progress = (this.incomingAge - this.fadeStart) / this.fadeLength;
    return progress <= 0 ? 0 : progress >= 1 ? 1 : Math.sin((Math.PI / 2) * progress) ** 2;
  }

  private mix(out: AudioBlock, voice: Voice, firstShare: number, lastShare: number): void {
    const { length } = out[0];
    const first = firstShare * voice.gain;
    voice.gain += glideOf(length, this.sampleRate) * (voice.trim - voice.gain);
    if (firstShare === 0 && lastShare === 0) return;
    const step = (lastShare * voice.gain - first) / length;
    for (let channel = 0; channel < voice.output.length; channel++) {
      const from = voice.output[channel];
      const to = out[channel];
      for (let n = 0; n < length; n++) to[n] += (first + n * step) * from[n];
    }
  }
}
