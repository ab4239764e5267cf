// The stages that count, locate and extract the sources.
import type { OperatorFunction } from "rxjs";
import type { ParametricDesign } from "../../src/parametric/design.js";
import { createCounter } from "../../src/parametric/detect/counting.js";
import { copyDirections, createDirections } from "../../src/parametric/locate/directions.js";
import { createStillness } from "../../src/parametric/locate/stillness.js";
import { METHOD_TABLE } from "../../src/parametric/methods/table.js";
import type { BeamedFrame, DetectedFrame, FittedFrame, LocatedFrame, WhitenedFrame } from "./frames.js";
import { sourceReaders } from "./readers.js";
import { stage } from "./stage.js";

export function detectSources(design: ParametricDesign): OperatorFunction<WhitenedFrame, DetectedFrame> {
  return stage(({ decomposition }) => {
    const count = createCounter(design, METHOD_TABLE[design.method].count, decomposition.eigenvalues);
    const counts = new Int32Array(design.tiling.probes.length);
    return ({ index, searched }, out) => {
      if (searched) {
        decomposition.update(index);
        count(counts);
      }
      out.sourceCounts = counts;
    };
  });
}

export function locateSources(design: ParametricDesign): OperatorFunction<DetectedFrame, LocatedFrame> {
  return stage<DetectedFrame, DetectedFrame & LocatedFrame>(({ whitened, decomposition, workspace, backlog }) => {
    const { createLocator } = METHOD_TABLE[design.method];
    const { steps, found } = createLocator(design, whitened, decomposition.subspaces, workspace);
    const directions = createDirections(design.tiling.bandEdges.length - 1, design.mostSources);
    const isStill = createStillness(directions.counts.length, design.mostSources, whitened);
    return ({ index, searched, renewed, renewal, sourceCounts }, out) => {
      if (searched) {
        decomposition.update(index);
        decomposition.keep(sourceCounts);
        for (let step = 0; step < steps.length; step++) {
          if (renewed) steps[step]();
          else backlog.add(steps[step]);
        }
        renewal.isStill = design.tiling.allowsRests && isStill(found);
      }
      if (renewed) copyDirections(directions, found);
      out.directions = directions;
    };
  });
}

export function fitPowers(design: ParametricDesign): OperatorFunction<LocatedFrame, FittedFrame> {
  return stage(function* ({ whitened, history, hop, workspace, backlog }) {
    const model = yield* METHOD_TABLE[design.method].createSourceModel(design, whitened, workspace);
    const { sourceSteeringAt, sourcePower } = sourceReaders(model.sources, history, hop);
    return ({ renewed, renewal, directions }, out) => {
      if (renewed) model.fit(directions, renewal);
      if (renewed && model.learn) backlog.add(model.learn);
      out.model = model;
      out.sourceSteeringAt = sourceSteeringAt;
      out.sourcePower = sourcePower;
    };
  });
}

export function formBeams(): OperatorFunction<FittedFrame, BeamedFrame> {
  return stage(({ model, history, covariance, hop }) => {
    // A user's own covariance is not asked for between renewals, so it cannot show what is coming.
    const seesAhead = covariance.ring === history.ring;
    const { sourceSignalsAt, residualAt } = sourceReaders(model.sources, history, hop);
    return ({ renewal }, out) => {
      model.extract();
      renewal.willRest = seesAhead && renewal.mayRest && renewal.isStill && model.isSurprised?.() === false;
      out.sources = model.sources;
      out.sourceSignalsAt = sourceSignalsAt;
      out.residualAt = residualAt;
    };
  });
}
