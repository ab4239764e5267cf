// Checks what a user's own stage has supplied, and brings it into the form that the following stages read.
import { InputError } from "../../src/input-error.js";
import { copy } from "../../src/kernels/elementwise.js";
import { rowEnergies } from "../../src/kernels/product.js";
import { loadTable } from "../../src/kernels/tables/shared.js";
import type { Matrices } from "../../src/kernels/view.js";
import type { Workspace } from "../../src/kernels/workspace.js";
import { channelCountOf } from "../../src/math/harmonics.js";
import { createSourceVectors, type Sources } from "../../src/parametric/beams/source-vectors.js";
import { createFactoredCovariance } from "../../src/parametric/covariance/factored-covariance.js";
import type { ParametricDesign } from "../../src/parametric/design.js";
import type { ComplexArray, DetectedFrame, MixedFrame } from "./frames.js";
import { candidateCountOf, readCovariance, sourceReaders } from "./readers.js";
import { checkCounts, checkDirections, checkFactor, checkGains, checkHermitian, checkTile } from "./supplied.js";
import { readTile, writeTile } from "./tiles.js";

export type WholeFrame = { -readonly [Key in keyof (MixedFrame & DetectedFrame)]: (MixedFrame & DetectedFrame)[Key] };

type TileField = "spectrumAt" | "covarianceAt" | "sourceSignalsAt" | "ambienceAt" | "encodedAt";
type Field = TileField | "capsuleGains" | "renewed" | "sourceCounts" | "directions" | "limitAt";

/** For each field that can be supplied, the step that takes it in. `fitted` says whether `fitPowers` has run. */
export type Intake = Readonly<Record<Field, (frame: WholeFrame, fitted: boolean) => void>>;

export function createIntake(design: ParametricDesign, workspace: Workspace): Intake {
  const { microphoneCount: microphones, mostSources, tiling } = design;
  const { hop, analysedBins, probes, bandEdges } = tiling;
  const channels = channelCountOf(design.order);

  /** All bins are asked for before any is put to use, so a user's function may read the stage that it replaces. */
  const collector = (field: TileField, bins: number, rows: number, columns = 1) => {
    const matrices = lazily(() => workspace.matrices(bins, rows, columns));
    return (frame: WholeFrame, lengthAt = (_bin: number): number => rows * columns): Matrices => {
      const tileAt = functionOf(frame, field);
      for (let bin = 0; bin < bins; bin++) {
        const tile = tileAt(bin) as ComplexArray;
        checkTile(field, bin, tile, lengthAt(bin));
        if (columns > 1) checkHermitian(field, bin, tile, rows);
        writeTile(matrices(), bin, tile, columns > 1 ? hop ** 2 : hop);
      }
      return matrices();
    };
  };
  const collectSpectra = collector("spectrumAt", hop + 1, microphones);
  const collectCovariance = collector("covarianceAt", analysedBins, microphones, microphones);
  const collectSignals = collector("sourceSignalsAt", analysedBins, mostSources);
  const collectAmbience = collector("ambienceAt", hop + 1, channels);
  const collectEncoded = collector("encodedAt", hop + 1, channels);
  const factor = lazily(() => createFactoredCovariance(tiling, microphones, workspace));
  const ownVectors = lazily(() =>
    createSourceVectors(design, loadTable(design.whitening.matrix, workspace), workspace),
  );
  const ownSignals = lazily(() => workspace.matrices(analysedBins, mostSources));
  const ownPowers = lazily(() => workspace.reals(analysedBins, mostSources));
  /** Kept, since recorded chains know it by its identity. */
  let ownSources: Sources | undefined;
  const ownAmbience = lazily(() => workspace.matrices(hop + 1, channels));
  const ownLimits = lazily(() => workspace.reals(analysedBins));
  const reader = (field: TileField, matrices: Matrices) => (bin: number) => readTile(field, matrices, bin, 1 / hop);

  return {
    spectrumAt(frame) {
      copy(frame.spectra, collectSpectra(frame));
      frame.spectrumAt = reader("spectrumAt", frame.spectra);
    },
    capsuleGains: ({ capsuleGains }) => checkGains(capsuleGains, microphones),
    renewed({ renewed }) {
      if (typeof renewed !== "boolean") throw new InputError(`renewed is ${renewed}. Give true or false.`);
    },
    covarianceAt(frame) {
      const covariance = factor()(
        frame.spectra,
        frame.searched || frame.renewed ? collectCovariance(frame) : undefined,
      );
      frame.covariance = covariance;
      frame.covarianceAt = (bin) => readCovariance("covarianceAt", covariance, bin, hop);
    },
    sourceCounts: ({ sourceCounts }) => checkCounts(sourceCounts, probes.length, mostSources),
    directions: ({ directions }) => checkDirections(directions, bandEdges.length - 1, mostSources),
    sourceSignalsAt(frame, fitted) {
      const vectors = fitted ? (frame.model?.sources.vectors ?? ownVectors()) : ownVectors();
      if (!fitted) vectors.aim(frame.directions);
      const signals = ownSignals();
      copy(
        signals,
        collectSignals(frame, (bin) => candidateCountOf(vectors, bin)),
      );
      rowEnergies(ownPowers(), signals);
      if (ownSources?.vectors !== vectors) ownSources = { vectors, estimates: signals, signals, powers: ownPowers() };
      frame.sources = ownSources;
      Object.assign(frame, sourceReaders(frame.sources, frame.history, hop));
    },
    ambienceAt(frame) {
      const supplied = collectAmbience(frame);
      frame.ambience ??= ownAmbience();
      copy(frame.ambience, supplied);
      frame.ambienceAt = reader("ambienceAt", frame.ambience);
    },
    limitAt(frame) {
      const limitAt = functionOf(frame, "limitAt");
      const factors = Array.from({ length: analysedBins }, (_, bin) => checkFactor("limitAt", bin, limitAt(bin)));
      frame.limits = ownLimits().assign((bin) => factors[bin]);
    },
    encodedAt(frame) {
      copy(frame.encoded, collectEncoded(frame));
      frame.encodedAt = reader("encodedAt", frame.encoded);
    },
  };
}

function functionOf(frame: WholeFrame, field: TileField | "limitAt"): (bin: number) => unknown {
  if (typeof frame[field] === "function") return frame[field];
  throw new InputError(`${field} is not a function. Give one that takes a bin.`);
}

/** A stream pays memory only for what its user supplies. */
function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
