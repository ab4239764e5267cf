// The stages from the sources and the residual to audio.
import { type OperatorFunction, pipe } from "rxjs";
import type { Matrices } from "../../src/kernels/view.js";
import { keepingGivenOrders } from "../../src/parametric/ambience/given-orders.js";
import type { ParametricDesign } from "../../src/parametric/design.js";
import { METHOD_TABLE } from "../../src/parametric/methods/table.js";
import { createCeiling } from "../../src/parametric/mix/ceiling.js";
import { createFallback } from "../../src/parametric/mix/fallback.js";
import { type Balance, createMixer, type MixLayout } from "../../src/parametric/mix/mixer.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createSynthesis } from "../../src/signal/transforms/stft.js";
import { fromHops } from "../hops.js";
import type {
  BeamedFrame,
  CombinedFrame,
  ComplexArray,
  LimitedFrame,
  MixedFrame,
  Reused,
  SplitFrame,
} from "./frames.js";
import { realReader } from "./readers.js";
import { stage } from "./stage.js";
import { checkBin, readTile } from "./tiles.js";

export function splitAmbience(design: ParametricDesign): OperatorFunction<BeamedFrame, SplitFrame> {
  return stage(function* ({ hop, whitened, workspace }) {
    const own = yield* METHOD_TABLE[design.method].createAmbience(design, whitened, workspace);
    const encodeRest = design.given ? keepingGivenOrders(own, design.given, workspace) : own;
    let ambience: Matrices;
    const ambienceAt = (bin: number): ComplexArray => readTile("ambienceAt", ambience, bin, 1 / hop);
    return ({ spectra, sources, searched }, out) => {
      out.ambience = ambience = encodeRest(spectra, sources, searched);
      out.ambienceAt = ambienceAt;
    };
  });
}

export function limit(design: ParametricDesign): OperatorFunction<SplitFrame, LimitedFrame> {
  return stage(({ analysedBins, workspace }) => {
    const limits = workspace.reals(analysedBins).assign(() => 1);
    // Orders that were given must stay as they are.
    const follow = design.given ? undefined : METHOD_TABLE[design.method].createLimit?.(design, limits, workspace);
    const limitAt = realReader("limitAt", limits);
    return ({ spectra, sources, ambience }, out) => {
      follow?.(spectra, sources.signals, ambience);
      out.limits = limits;
      out.limitAt = limitAt;
    };
  });
}

export function combine(
  design: ParametricDesign,
  balance: Balance,
  layout: MixLayout,
): OperatorFunction<LimitedFrame, CombinedFrame> {
  return stage(({ ambience, hop, workspace }) => {
    const mix = createMixer(design, balance, ambience, layout, workspace);
    let encoded: Matrices;
    const encodedAt = (bin: number): ComplexArray => readTile("encodedAt", encoded, bin, 1 / hop);
    return ({ sources, limits }, out) => {
      out.encoded = encoded = mix(sources, limits);
      out.encodedAt = encodedAt;
    };
  });
}

/** Completes the mix, and so also holds it under the ceiling. */
export function fallBack(design: ParametricDesign, balance: Balance): OperatorFunction<CombinedFrame, MixedFrame> {
  const { fallback, tiling } = design;
  return stage(function* ({ history, encoded, binCount, workspace }) {
    const takeOver = fallback && (yield* createFallback(fallback, tiling, history, encoded, workspace));
    const holdDown = createCeiling(design, balance, history, encoded, workspace);
    const fallbackShareAt = (bin: number): number => {
      checkBin("fallbackShareAt", bin, binCount);
      return fallback?.shares[bin] ?? 0;
    };
    return (_frame, out) => {
      takeOver?.(balance.ambience);
      holdDown();
      out.fallbackShareAt = fallbackShareAt;
    };
  });
}

/** With a `lead` of 1, each frame also gives the first sample of the next hop. */
export function istft(
  { tiling: { hop } }: ParametricDesign,
  lead: 0 | 1 = 0,
): OperatorFunction<MixedFrame, Reused<AudioBlock>> {
  return pipe(
    stage<MixedFrame, MixedFrame>((first) => {
      const synthesise = createSynthesis(first.encoded.rows, hop, first.workspace, lead);
      return ({ encoded }, out) => {
        out.audio = synthesise(encoded);
      };
    }),
    fromHops(hop - lead),
  );
}
