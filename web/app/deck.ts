// Plays one programme through the encoder, in an audio context at the programme's own rate.
import { createMonitorNode, type MonitorNode } from "../node/monitor.js";
import { tapChannels } from "./live-input.js";
import { createLoudnessMatch } from "./loudness-match.js";
import { IDEAL_ORDER, type Programme, secondsOf } from "./programme.js";
import type { Settings } from "./settings.js";

export interface Deck {
  readonly programme: Programme;
  readonly node: MonitorNode;
  /** Decibels that keep the loudness with these settings. */
  trimFor(settings: Settings): Promise<number>;
  /** Seconds. */
  position(): number;
  setPlaying(isPlaying: boolean): void;
  seek(seconds: number): void;
  close(): void;
}

/** The time constant of the fade that keeps a start or a stop from clicking. */
const FADE_SECONDS = 0.01;
/** After a pause the encoder runs this long, to empty itself, and then rests. */
const DRAIN_MILLISECONDS = 500;

export async function openDeck(programme: Programme, { method, order }: Settings, start: number): Promise<Deck> {
  const { array, sampleRate, microphones, ideal, live } = programme;
  const context = new AudioContext({ sampleRate, latencyHint: live ? "interactive" : "playback" });
  const options = { array, method, order, idealOrder: ideal && IDEAL_ORDER, lowLatency: live && true };
  const node = await createMonitorNode(context, options).catch((error) => {
    void context.close();
    throw error;
  });
  const fader = new GainNode(context, { gain: 0 });
  node.connect(fader).connect(context.destination);
  if (live) tapChannels(context, live.stream, live.indices).connect(node);

  let offset = start % secondsOf(programme);
  let playing: { since: number; voice?: { stop(): void } } | undefined;
  let rest: ReturnType<typeof setTimeout> | undefined;
  const position = (): number => (offset + (playing ? context.currentTime - playing.since : 0)) % secondsOf(programme);
  const halt = (): void => {
    offset = position();
    playing?.voice?.stop();
    playing = undefined;
  };
  const run = (): void => {
    const voice = live ? undefined : node.connectBlock({ microphones, ideal }, { loop: true, offset });
    playing = { since: context.currentTime, voice };
  };

  return {
    programme,
    node,
    position,
    trimFor: createLoudnessMatch(node, programme, { ideal: false, method, order }),
    setPlaying(isPlaying) {
      clearTimeout(rest);
      halt();
      fader.gain.setTargetAtTime(isPlaying ? 1 : 0, context.currentTime, FADE_SECONDS);
      if (isPlaying) {
        run();
        void context.resume();
      } else rest = setTimeout(() => context.suspend(), DRAIN_MILLISECONDS);
    },
    seek(seconds) {
      const wasPlaying = playing !== undefined;
      halt();
      offset = seconds;
      if (wasPlaying) run();
    },
    close() {
      clearTimeout(rest);
      halt();
      node.close();
      void context.close();
    },
  };
}
