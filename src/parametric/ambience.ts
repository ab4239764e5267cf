import { copy, scale } from "../kernels/elementwise.js";
import { multiply, subtractProduct } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import { createWaveEncoder } from "../kernels/waves.js";
import type { Workspace } from "../kernels/workspace.js";
import { harmonicsOf, n3dToSn3d } from "../math/harmonics.js";
import { createRandom } from "../math/random.js";
import { createScatteredDelays } from "../signal/decorrelator.js";
import type { ParametricDesign } from "./design.js";
import { createFlattener } from "./envelope.js";
import type { Sources } from "./source-vectors.js";

/**
 * Encodes what the sources leave of the spectra, as [SN3D channel × 1] in every bin.
 * The published method sends all of it through decorrelated plane waves (McCormack et al. 2022, eqs 23-27).
 * The default keeps its waveform through the linear encoder E, and fills in only (I − E D Eᴴ)^½ from those waves.
 */
export function createAmbience(
  design: ParametricDesign,
  workspace: Workspace,
): (spectra: Matrices, sources: Sources) => Matrices {
  const { ambience, microphoneCount, order, tiling } = design;
  const { analysedBins, hop } = tiling;
  const keepsWaveform = design.method === "parametric";
  const encoder = workspace.load(ambience.encoder);
  const residual = workspace.matrices(analysedBins, microphoneCount);
  const linear = workspace.matrices(hop + 1, microphoneCount);
  const linearAnalysed = linear.binRange(0, analysedBins);
  const encoded = workspace.matrices(hop + 1, encoder.rows);
  const flatten = keepsWaveform ? createFlattener(tiling, workspace) : undefined;
  const random = createRandom(2);

  const layers = ambience.layers.map((layer) => {
    const beams = workspace.load(layer.beams);
    const { bins, rows } = beams;
    const directions = layer.sets[0].length;
    const waveEncoder = createWaveEncoder({ ...layer, order, directions }, workspace);
    const harmonics = layer.sets.flatMap((set) => harmonicsOf(order, set)).flatMap((row) => [...row]);
    waveEncoder.harmonics.values.set(harmonics.map((value, index) => value * n3dToSn3d(index % encoder.rows)));
    return {
      beams,
      waveEncoder,
      overlap: layer.overlap && workspace.load(layer.overlap),
      delays: ambience.decorrelation
        ? createScatteredDelays(bins, rows, directions, tiling, random, workspace)
        : undefined,
      waves: workspace.matrices(bins, rows),
      linear: linear.binRange(0, bins),
    };
  });

  return (spectra, { vectors, estimates, signals, ambientGain }) => {
    copy(linear, spectra);
    if (keepsWaveform) subtractProduct(linearAnalysed, vectors.steering, signals);
    else scale(linearAnalysed, linearAnalysed, 0);

    copy(residual, spectra);
    subtractProduct(residual, vectors.steering, estimates);
    if (ambientGain) scale(residual, residual, ambientGain);
    const envelope = flatten?.(residual, spectra);
    for (const { beams, delays, waves, overlap, linear } of layers) {
      multiply(delays?.input() ?? waves, beams, residual);
      delays?.advance(waves);
      if (envelope) scale(waves, waves, envelope);
      if (overlap) subtractProduct(linear, overlap, waves);
    }

    multiply(encoded, encoder, linear);
    for (const { waveEncoder, waves } of layers) waveEncoder.add(encoded, waves);
    return encoded;
  };
}
