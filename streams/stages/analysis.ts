// The stages from audio to a whitened covariance.
import { filter, type OperatorFunction, pipe } from "rxjs";
import { InputError } from "../../src/input-error.js";
import { createGainLearner } from "../../src/parametric/calibration/running-gains.js";
import { createCovariance } from "../../src/parametric/covariance/covariance.js";
import { createHistory } from "../../src/parametric/covariance/history.js";
import { createRenewal } from "../../src/parametric/covariance/renewal.js";
import { createWhitener } from "../../src/parametric/covariance/whitening.js";
import type { ParametricDesign } from "../../src/parametric/design.js";
import { createDecomposition } from "../../src/parametric/detect/subspaces.js";
import { METHOD_TABLE } from "../../src/parametric/methods/table.js";
import { bandOfEachBin } from "../../src/parametric/tiling.js";
import type { AudioBlock } from "../../src/signal/audio-block.js";
import { createAnalysis } from "../../src/signal/transforms/stft.js";
import { conditioned, highPassed, toHops } from "../hops.js";
import type {
  BufferedFrame,
  CalibratedFrame,
  ComplexArray,
  CovarianceFrame,
  Frame,
  SpectrumFrame,
  WhitenedFrame,
} from "./frames.js";
import { eigenReaders, historyReader, readCovariance, steeringReader } from "./readers.js";
import { stage } from "./stage.js";
import { checkBin, readTile } from "./tiles.js";

/** `highPass` is a share of the sample rate. */
export function transform(design: ParametricDesign, highPass?: number): OperatorFunction<AudioBlock, SpectrumFrame> {
  const { microphoneCount, response } = design;
  const { hop, hopSeconds, binHz, analysedBins, framesAhead } = design.tiling;
  return pipe(
    toHops(microphoneCount, hop, (framesAhead + 1) * hop),
    // The first sample of output waits for this many hops anyway.
    conditioned({ hop, hopSeconds, heldHops: framesAhead + 2, keepsOffsets: design.given !== undefined }),
    highPassed(highPass),
    stage<Frame, SpectrumFrame>(({ workspace }) => {
      const analyse = createAnalysis(microphoneCount, hop, workspace);
      const steeringAt = steeringReader(response);
      let spectra: SpectrumFrame["spectra"];
      const spectrumAt = (bin: number): ComplexArray => readTile("spectrumAt", spectra, bin, 1 / hop);
      return ({ audio, index, input }, out) => {
        out.binHz = binHz;
        out.binCount = hop + 1;
        out.analysedBins = analysedBins;
        out.spectra = spectra = analyse(audio);
        // A fallback reads the audio, and must give what its linear method gives, which predicts nothing.
        const heard = Math.max(0, input.length - index * hop);
        if (heard < hop) for (let row = 0; row < audio.length; row += hop) audio.values.fill(0, row + heard, row + hop);
        out.spectrumAt = spectrumAt;
        out.steeringAt = steeringAt;
      };
    }),
  );
}

export function calibrate(design: ParametricDesign): OperatorFunction<SpectrumFrame, CalibratedFrame> {
  return stage(() => {
    const learn = createGainLearner(design.calibration, design.microphoneCount);
    return ({ spectra }, out) => {
      out.capsuleGains = learn(spectra);
    };
  });
}

export function lookAhead(design: ParametricDesign): OperatorFunction<CalibratedFrame, BufferedFrame> {
  const { tiling, microphoneCount, fallback } = design;
  const { hop, taper, framesAhead } = tiling;
  const framesBack = taper.length - 1 - framesAhead;
  return pipe(
    stage<CalibratedFrame, BufferedFrame>(({ workspace }) => {
      const history = createHistory(tiling, microphoneCount, fallback !== undefined, workspace);
      const plan = createRenewal(tiling, history, workspace);
      const spectrumAt = historyReader(history, framesBack, framesAhead, hop);
      return ({ index, spectra, capsuleGains, audio }, out) => {
        history.push(spectra, capsuleGains, audio);
        out.index = index - framesAhead;
        out.renewal = plan(out.index);
        out.searched = out.renewal.searched;
        out.renewed = out.renewal.renewed;
        out.history = history;
        out.framesBack = framesBack;
        out.framesAhead = framesAhead;
        out.spectra = history.spectraAt(0);
        out.spectrumAt = spectrumAt;
      };
    }),
    // The frames before the input's start only fill the history.
    filter(({ index }) => index >= 0),
  );
}

export function covariance({ tiling }: ParametricDesign): OperatorFunction<BufferedFrame, CovarianceFrame> {
  return stage(({ history, workspace }) => {
    const estimate = createCovariance(tiling, history, workspace);
    const covarianceAt = (bin: number): ComplexArray => readCovariance("covarianceAt", estimate(), bin, tiling.hop);
    return (_frame, out) => {
      out.covariance = estimate();
      out.covarianceAt = covarianceAt;
    };
  });
}

export function whiten(design: ParametricDesign): OperatorFunction<CovarianceFrame, WhitenedFrame> {
  const { tiling, mostSources } = design;
  return stage(function* ({ covariance: plain, history, workspace }) {
    const method = METHOD_TABLE[design.method];
    const { whitened, update } = createWhitener(design.whitening, plain, workspace);
    const followSteadiness = method.createSteadiness?.(tiling, history, whitened.steadiness, workspace);
    yield;
    const weighModes = method.createNoiseLoading?.(tiling, whitened, workspace);
    yield;
    const decomposition = createDecomposition(design, method.subspaces, whitened, workspace);
    const { eigenvaluesAt, eigenvectorsAt } = eigenReaders(whitened, tiling.hop, workspace);
    const whiteningAt = (bin: number): ComplexArray => readTile("whiteningAt", whitened.whitening, bin, 1);
    const bands = bandOfEachBin(tiling);
    const bandOf = (bin: number): number => {
      checkBin("bandOf", bin, bands.length);
      return bands[bin];
    };
    let lastSearch = -tiling.framesPerRenewal;
    return (frame, out) => {
      if (frame.covariance !== plain) {
        throw new InputError("covarianceAt was supplied in some frames only. Supply it in all of them, or in none.");
      }
      update(frame.searched || frame.renewed);
      followSteadiness?.(frame.searched || frame.renewal.rested);
      if (frame.searched) {
        whitened.sinceSearch.seconds = (frame.index - lastSearch) * tiling.hopSeconds;
        lastSearch = frame.index;
        weighModes?.();
      }
      out.whitened = whitened;
      out.decomposition = decomposition;
      out.whiteningAt = whiteningAt;
      out.eigenvaluesAt = eigenvaluesAt;
      out.eigenvectorsAt = eigenvectorsAt;
      out.probedBins = tiling.probes;
      out.bandEdges = tiling.bandEdges;
      out.bandOf = bandOf;
      out.mostSources = mostSources;
    };
  });
}
