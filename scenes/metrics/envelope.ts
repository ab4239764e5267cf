import { assign, times } from "../../src/kernels/elementwise.js";
import { Workspace } from "../../src/kernels/workspace.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createSynthesis } from "../../src/signal/transforms/stft.js";
import { createFrameReader, type Framing, framingOf } from "./frames.js";
import { checkPair } from "./pair.js";

/** The RMS difference of the Hilbert envelopes, as a share of the ideal's (Qiao et al., ENV). Silence scores 1. */
export function envelopeDistance(ideal: AudioBlock, encoded: AudioBlock, sampleRate: number): number {
  checkPair(ideal, encoded);
  const framing = framingOf(ideal[0].length, sampleRate);
  const [nextWanted, nextFound] = [ideal, encoded].map((audio) => createEnvelopeReader(audio, framing));
  let error = 0;
  let energy = 0;
  for (let frame = 1; frame < framing.frames; frame++) {
    const wanted = nextWanted();
    const found = nextFound();
    for (let at = 0; at < wanted.length; at++) {
      error += (found[at] - wanted[at]) ** 2;
      energy += wanted[at] ** 2;
    }
  }
  return Math.sqrt(error / energy);
}

/** Each call gives the next hop of envelopes [channel][sample], zero past the end. Reused. */
function createEnvelopeReader(audio: AudioBlock, framing: Framing): () => Float32Array {
  const { hop, bins } = framing;
  const workspace = new Workspace();
  const nextFrame = createFrameReader(audio, framing, workspace);
  const synthesise = createSynthesis(audio.length, hop, workspace);
  const turned = workspace.matrices(bins, audio.length);
  const nextHilbert = (): Float32Array => {
    const { real, imaginary } = nextFrame();
    assign(turned.real, imaginary);
    times(turned.imaginary, real, -1);
    return synthesise(turned).values;
  };
  // Synthesis is one hop late.
  nextHilbert();

  const envelopes = new Float32Array(audio.length * hop);
  let start = 0;
  return () => {
    const hilbert = nextHilbert();
    envelopes.fill(0);
    for (let channel = 0; channel < audio.length; channel++) {
      const samples = audio[channel].subarray(start, start + hop);
      for (let index = 0, at = channel * hop; index < samples.length; index++, at++) {
        envelopes[at] = Math.sqrt(samples[index] ** 2 + hilbert[at] ** 2);
      }
    }
    start += hop;
    return envelopes;
  };
}
