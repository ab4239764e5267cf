// The stages of the method "neural".
import { type OperatorFunction, pipe } from "rxjs";
import type { Matrices } from "../../src/kernels/view.js";
import { createAmbisonics } from "../../src/neural/ambisonics.js";
import { FRAMES_AHEAD, type NeuralDesign } from "../../src/neural/design.js";
import { createFeatures, type Features } from "../../src/neural/features.js";
import { createLoudspeakers, type Loudspeakers } from "../../src/neural/loudspeakers.js";
import { createNormalisation } from "../../src/neural/normalisation.js";
import { createCeiling } from "../../src/parametric/mix/ceiling.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createAnalysis, createSynthesis } from "../../src/signal/transforms/stft.js";
import { conditioned, fromHops, highPassed, toHops } from "../hops.js";
import type { Frame, Reused } from "../stages/frames.js";
import { stage } from "../stages/stage.js";

type HeardFrame = Frame & { readonly features: Features };
type PannedFrame = HeardFrame & { readonly loudspeakers: Loudspeakers };
type EncodedFrame = PannedFrame & { readonly encoded: Matrices };

const NO_GAIN = { sources: 1, ambience: 1 };

/** Joined, the blocks are aligned with the input, and as long. `highPass` is a share of the sample rate. */
export function neuralPipeline(
  design: NeuralDesign,
  highPass?: number,
): OperatorFunction<AudioBlock, Reused<AudioBlock>> {
  const { hop, hopSeconds } = design.tiling;
  const lag = (FRAMES_AHEAD + 1) * hop;
  return pipe(
    toHops(design.microphoneCount, hop, lag),
    conditioned({ hop, hopSeconds, heldHops: FRAMES_AHEAD + 2 }),
    highPassed(highPass),
    describeTiles(design),
    makeLoudspeakers(design),
    makeAmbisonics(design),
    keepLevel(design),
    synthesise(),
    fromHops(lag),
  );
}

function describeTiles(design: NeuralDesign): OperatorFunction<Frame, HeardFrame> {
  return stage(({ hop, workspace }) => {
    const analyse = createAnalysis(design.microphoneCount, hop, workspace);
    const featuresOf = createFeatures(design, workspace);
    return ({ audio }, out) => {
      out.features = featuresOf(analyse(audio));
    };
  });
}

function makeLoudspeakers(design: NeuralDesign): OperatorFunction<HeardFrame, PannedFrame> {
  return stage(({ workspace }) => {
    const loudspeakersOf = createLoudspeakers(design, workspace);
    return ({ features }, out) => {
      out.loudspeakers = loudspeakersOf(features);
    };
  });
}

function makeAmbisonics(design: NeuralDesign): OperatorFunction<PannedFrame, EncodedFrame> {
  return stage(({ workspace }) => {
    const encode = createAmbisonics(design, workspace);
    return ({ features, loudspeakers }, out) => {
      out.encoded = encode(loudspeakers, features.spectra);
    };
  });
}

function keepLevel(design: NeuralDesign): OperatorFunction<EncodedFrame, EncodedFrame> {
  return stage((frame) => {
    const { encoded, workspace } = frame;
    const normalise = createNormalisation(design, encoded, workspace);
    const limit = createCeiling(design, NO_GAIN, { spectraAt: () => frame.features.spectra }, encoded, workspace);
    return ({ features }) => {
      normalise(features.spectra);
      limit();
    };
  });
}

function synthesise(): OperatorFunction<EncodedFrame, EncodedFrame> {
  return stage(({ encoded, hop, workspace }) => {
    const audioOf = createSynthesis(encoded.rows, hop, workspace);
    return (_frame, out) => {
      out.audio = audioOf(encoded);
    };
  });
}
