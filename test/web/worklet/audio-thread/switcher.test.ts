// Voice n holds 1 in channel n, so each channel of the output is that voice's gain over time.
import { expect, test } from "vitest";
import { Switcher } from "../../../../web/worklet/audio-thread/switcher.js";

const SAMPLE_RATE = 8000;
/** Samples: a millisecond. */
const BLOCK = 8;
const LATENCY_MS = 30;
/** A new voice settles for 80 ms after its latency. */
const UNHEARD_MS = LATENCY_MS + 80;
const FADE_MS = 40;
const SWITCH_MS = UNHEARD_MS + FADE_MS;

function createRig() {
  const voices = [0, 1, 2].map((index) => ({
    gain: 1,
    trim: 1,
    milliseconds: 0,
    unbuilt: 0,
    get isBuilt() {
      return this.unbuilt === 0;
    },
    output: Array.from({ length: index + 1 }, (_, channel) => new Float32Array(BLOCK).fill(channel === index ? 1 : 0)),
    process(_microphones, _ideal, isGradual = false) {
      this.unbuilt = isGradual ? Math.max(0, this.unbuilt - 1) : 0;
      this.milliseconds++;
    },
  }));
  const announced = [];
  const announce = (voice) => announced.push(voices.indexOf(voice));
  const switcher = new Switcher(voices[0], (LATENCY_MS * SAMPLE_RATE) / 1000, SAMPLE_RATE, announce);
  /** Gives [voice][sample]. */
  const play = (milliseconds, underneath = 0) => {
    const gains = voices.map(() => new Float32Array(milliseconds * BLOCK).fill(underneath));
    for (let at = 0; at < gains[0].length; at += BLOCK) {
      const out = gains.map((samples) => samples.subarray(at, at + BLOCK));
      switcher.process([], [], out);
    }
    return gains;
  };
  return { voices, announced, play, switchTo: (index) => switcher.switchTo(voices[index]) };
}

/** The share of a voice that was brought in at `startMs`: a raised cosine. */
function fadeFrom(startMs) {
  return (ms) => 0.5 - 0.5 * Math.cos(Math.PI * Math.min(1, Math.max(0, (ms - startMs - UNHEARD_MS) / FADE_MS)));
}

/** Within a block a gain is a straight line, which strays from these curves by under 0.0004. */
function expectGains(gains, ...curves) {
  const errors = gains.map((samples, voice) =>
    Math.max(...samples.map((gain, n) => Math.abs(gain - (curves[voice]?.(n / BLOCK) ?? 0)))),
  );
  expect(errors).toEqual(gains.map(() => expect.closeTo(0, 3)));
}

const silent = () => 0;
const full = () => 1;

test("before any sound, a switch is immediate and at the voice's own level", () => {
  const { voices, announced, play, switchTo } = createRig();
  voices[1].trim = 0.5;
  switchTo(1);
  expect(announced).toEqual([1]);
  expectGains(play(5), silent, () => 0.5);
});

test("a new voice settles unheard, then fades in with shares that sum to 1, and the old one stops", () => {
  const { voices, announced, play, switchTo } = createRig();
  play(1);
  switchTo(1);
  expectGains(play(200), (ms) => 1 - fadeFrom(0)(ms), fadeFrom(0));
  expect(announced).toEqual([1]);
  expect(voices.map(({ milliseconds }) => milliseconds)).toEqual([1 + SWITCH_MS, 200, 0]);
});

test("a new voice is built a stage a call, and settles from the call that completes it", () => {
  const { voices, play, switchTo } = createRig();
  play(1);
  voices[1].unbuilt = LATENCY_MS + 16;
  switchTo(1);
  expectGains(play(200), (ms) => 1 - fadeFrom(15)(ms), fadeFrom(15));
});

test("a voice that is replaced while it settles is never heard", () => {
  const { announced, play, switchTo } = createRig();
  play(1);
  switchTo(1);
  expectGains(play(100), full);
  switchTo(2);
  expectGains(play(200), (ms) => 1 - fadeFrom(0)(ms), silent, fadeFrom(0));
  expect(announced).toEqual([2]);
});

test("going back to the voice that plays calls the switch off", () => {
  const { announced, play, switchTo } = createRig();
  play(1);
  switchTo(1);
  play(100);
  switchTo(0);
  expectGains(play(200), full);
  expect(announced).toEqual([]);
});

test("asking again for the voice that settles does not hold it up", () => {
  const { play, switchTo } = createRig();
  play(1);
  switchTo(1);
  play(100);
  switchTo(1);
  expectGains(play(100), (ms) => 1 - fadeFrom(-100)(ms), fadeFrom(-100));
});

test("a fade runs to its end, and then the last voice that was asked for comes in", () => {
  const { announced, play, switchTo } = createRig();
  play(1);
  switchTo(1);
  play(SWITCH_MS - 20);
  switchTo(0);
  switchTo(2);
  const [first, second] = [fadeFrom(20 - SWITCH_MS), fadeFrom(20)];
  expectGains(
    play(200),
    (ms) => 1 - first(ms),
    (ms) => first(ms) - second(ms),
    second,
  );
  expect(announced).toEqual([1, 2]);
});

test("a new trim is approached with a time constant of 20 ms", () => {
  const { voices, play } = createRig();
  voices[0].trim = 0.25;
  expectGains(play(100), (ms) => 0.25 + 0.75 * Math.exp(-ms / 20));
});

test("what the output already holds is kept", () => {
  expectGains(createRig().play(2, 1), () => 2, full, full);
});
