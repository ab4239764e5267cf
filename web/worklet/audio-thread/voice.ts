// One plan, running on the audio thread.
import { identity, map, Observable, type Subscriber, tap } from "rxjs";
import type { Head } from "../../../src/binaural/head.js";
import { channelCountOf } from "../../../src/math/harmonics.js";
import type { Balance } from "../../../src/parametric/mix/mixer.js";
import type { TrackRecord } from "../../../src/parametric/tracker.js";
import type { AudioBlock } from "../../../src/signal/audio-block.js";
import { SampleQueue } from "../../../src/signal/sample-queue.js";
import { binaural } from "../../../streams/binaural.js";
import { encode } from "../../../streams/encode.js";
import { BuildRation } from "../../../streams/stages/ration.js";
import type { Plan } from "../messages.js";

export interface VoiceContext {
  readonly sampleRate: number;
  /** Samples, the same for every voice. */
  readonly latency: number;
  /** Both are read again and again. */
  readonly balance: Balance;
  readonly head: Head;
  /** `time` counts from the voice's first input. */
  onTracks(voice: Voice, record: TrackRecord): void;
  onAmbix(voice: Voice, ambix: AudioBlock): void;
}

export class Voice {
  /** Samples taken so far. */
  age = 0;
  /** The linear gain on the output, which glides toward `trim`. */
  gain: number;
  /** Valid until the next `process`. */
  output: AudioBlock = [];
  /** The channels of the ideal that this order takes. */
  private readonly ideal?: Float32Array[];
  private input!: Subscriber<AudioBlock>;
  private failure: unknown;
  private readonly ration = new BuildRation();

  constructor(
    readonly plan: Plan,
    public trim: number,
    context: VoiceContext,
  ) {
    const { encoder, decoder, order } = plan;
    const { sampleRate, balance, head } = context;
    // The delay comes first, so that the gains and the head act as soon as they can.
    const padding = context.latency - plan.latency;
    const delay = new SampleQueue(encoder?.microphoneCount ?? channelCountOf(order), padding);
    const onTracks = ({ time, sources }: TrackRecord): void =>
      context.onTracks(this, { time: time - padding / sampleRate, sources });
    this.gain = trim;
    // Not a Subject, which makes garbage with each block.
    const output = new Observable<AudioBlock>((opened) => {
      this.input = opened;
    }).pipe(
      map((block) => {
        delay.push(block);
        return delay.take(block[0].length);
      }),
      encoder
        ? encode({ ...encoder, balance }, { reuseBlocks: true, onTracks: encoder.parametric && onTracks })
        : identity,
      tap((ambix) => context.onAmbix(this, ambix)),
      decoder ? binaural(decoder, { reuseBlocks: true, head }) : identity,
    );
    this.ration.cover(() =>
      output.subscribe({
        next: (block) => {
          this.output = block;
        },
        error: (error) => {
          this.failure = error;
        },
      }),
    );
    this.ideal = encoder ? undefined : new Array(channelCountOf(order));
  }

  /** Until then its output is silence. */
  get isBuilt(): boolean {
    return this.ration.isBuilt;
  }

  /** What it still lacks is built at once, or if `isGradual` a part of a stage at a time. */
  process(microphones: AudioBlock, ideal: AudioBlock, isGradual = false): void {
    this.ration.allow(isGradual);
    if (this.ideal) for (let channel = 0; channel < this.ideal.length; channel++) this.ideal[channel] = ideal[channel];
    this.input.next(this.ideal ?? microphones);
    if (this.failure) throw this.failure;
    this.age += microphones[0].length;
  }
}
