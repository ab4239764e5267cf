// Sound that was not played: sidebands, warble and hiss, which stand out between the partials of held notes.
import { createFourier } from "../../src/kernels/audio/fourier.js";
import { rowEnergies } from "../../src/kernels/product.js";
import { Workspace } from "../../src/kernels/workspace.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { hopOf } from "../../src/signal/transforms/stft.js";
import { checkAligned, checkSampleRate } from "./pair.js";
import { ratioDb } from "./statistics.js";

/** About 6 Hz a bin. Longer finds sidebands nearer to their partial, and needs longer notes. */
const WINDOW_SECONDS = 0.17;
/** Rumble and DC are left out, since an encoder may remove them, which would upset the match of the levels. */
const LOWEST_HZ = 40;
/** A bin may have this many times its due power, as when a source is misplaced. Less counts such errors as added. */
const ALLOWANCE = 10;
/** A lasting excess over this many hertz to either side is colour. Narrower takes sidebands for colour. */
const COLOUR_REACH_HZ = 150;
/** The most that colour explains, as a ratio of powers. More takes hiss in an empty band for colour. */
const MOST_COLOUR = 100;
/** The result for nothing at all, so that encodings are not ranked by what no one could hear. */
const NONE_DB = -60;

/** The energy that the encoding has where the ideal has next to none, in dB of the whole. From −60, which is none. */
export function addedSound(ideal: AudioBlock, encoded: AudioBlock, sampleRate: number): number {
  checkAligned(ideal, encoded);
  checkSampleRate(sampleRate);
  return soundAddedTo(ideal, encoded, sampleRate);
}

/** As `addedSound`, unchecked. `played` may be any channels that hold the scene's sound, such as the microphones. */
export function soundAddedTo(played: AudioBlock, encoded: AudioBlock, sampleRate: number): number {
  const [wanted, found] = [played, encoded].map((audio) => spectrogramOf(audio, sampleRate));
  const gains = gainsOf(wanted, found);
  let added = 0;
  for (const [frame, powers] of wanted.frames.entries()) {
    for (let bin = 0; bin < powers.length; bin++) {
      // A filter shifts the narrow dips of a spectrum, so a bin's neighbours speak for it too.
      const nearby = Math.max(powers[Math.max(0, bin - 1)], powers[bin], powers[Math.min(powers.length - 1, bin + 1)]);
      added += Math.max(0, found.frames[frame][bin] - ALLOWANCE * gains[bin] * nearby);
    }
  }
  return Math.max(NONE_DB, ratioDb(added, found.energy));
}

/** [bin]: the ratio of powers that the encoding's level and colour explain. */
function gainsOf(wanted: Spectrogram, found: Spectrogram): Float64Array {
  const overall = found.energy / wanted.energy;
  const reach = Math.round(COLOUR_REACH_HZ / wanted.binHz);
  const around = ({ spectrum }: Spectrogram, bin: number): number =>
    spectrum.subarray(Math.max(0, bin - reach), bin + reach + 1).reduce((total, power) => total + power);
  return wanted.spectrum.map((_, bin) => {
    const local = around(found, bin) / around(wanted, bin) || 0;
    return Math.min(MOST_COLOUR * overall, Math.max(overall, local));
  });
}

interface Spectrogram {
  readonly binHz: number;
  /** [frame][bin from LOWEST_HZ]: the power of all channels together. */
  readonly frames: readonly Float32Array[];
  /** [bin]: summed over the frames. */
  readonly spectrum: Float64Array;
  readonly energy: number;
}

/** Under the cube of a sine, whose skirts fall fast enough to leave the gaps between partials empty. */
function spectrogramOf(audio: AudioBlock, sampleRate: number): Spectrogram {
  const hop = hopOf(WINDOW_SECONDS, sampleRate);
  const binHz = sampleRate / (2 * hop);
  const lowest = Math.ceil(LOWEST_HZ / binHz);
  const workspace = new Workspace();
  const taper = Float32Array.from({ length: 2 * hop }, (_, at) => Math.sin((Math.PI * (at + 0.5)) / (2 * hop)) ** 3);
  const fourier = createFourier(taper, workspace);
  const [earlier, later] = workspace.floats(2 * audio.length * hop).split(2);
  const spectra = workspace.matrices(hop + 1, 1, audio.length);
  const powers = workspace.reals(hop + 1);
  const frames: Float32Array[] = [];
  const spectrum = new Float64Array(hop + 1 - lowest);
  for (let start = 0; start < audio[0].length + hop; start += hop) {
    earlier.values.set(later.values);
    later.values.fill(0);
    for (const [channel, samples] of audio.entries())
      later.values.set(samples.subarray(start, start + hop), channel * hop);
    fourier.analyse(spectra.transposed, earlier, later);
    rowEnergies(powers, spectra);
    const frame = new Float32Array(spectrum.length);
    for (let bin = 0; bin < frame.length; bin++) {
      frame[bin] = powers.get(lowest + bin);
      spectrum[bin] += frame[bin];
    }
    frames.push(frame);
  }
  return { binHz, frames, spectrum, energy: spectrum.reduce((total, power) => total + power) };
}
