// Uniformly partitioned overlap-add convolution. Partitions and input hops are padded to a frame, so nothing wraps.

import { createFourier } from "../kernels/audio/fourier.js";
import { copy } from "../kernels/elementwise.js";
import type { Building } from "../kernels/memory/building.js";
import { addProduct, multiply } from "../kernels/product.js";
import { LANES } from "../kernels/view.js";
import type { Floats, Workspace } from "../kernels/workspace.js";
import type { FilterMatrix } from "./filter-matrix.js";

/** Below this the calls cost more than the arithmetic. */
const SHORTEST_HOP = 64;
/** Above this a longer hop adds much latency and saves little work. */
const LONGEST_HOP = 8192;
/** The outputs whose filters are transformed in one part of the building. */
const OUTPUTS_PER_PART = 6;

/** The hop for live use: the whole filter in one partition. A shorter one has less latency, and costs more. */
export function convolverHopOf({ taps }: FilterMatrix): number {
  return Math.min(Math.max(2 ** Math.ceil(Math.log2(taps)), SHORTEST_HOP), LONGEST_HOP);
}

/** The hop with the least work per sample: all of a long frame that the filter's tail leaves free. */
export function quickestHopOf(filters: FilterMatrix): number {
  const frame = 2 ** Math.ceil(Math.log2(3 * filters.taps));
  if (frame <= 2 * SHORTEST_HOP || frame > 2 * LONGEST_HOP) return convolverHopOf(filters);
  return frame - LANES * Math.ceil((filters.taps - 1) / LANES);
}

/**
 * Takes [input][hop] from the same workspace and gives [output][hop], which the next call overwrites.
 * `hop` is a power of two, 4 or more, or `quickestHopOf`. Each pass over the filters serves `batch` hops, which spares memory traffic.
 * The output is the same for any batch, and comes `batch` − 1 hops later than the filters alone make it.
 */
export function* createConvolver(
  filters: FilterMatrix,
  hop: number,
  workspace: Workspace,
  batch = 1,
): Building<(input: Floats) => Floats> {
  const { inputs, outputs, taps, coefficients } = filters;
  if (coefficients.length !== outputs * inputs * taps) {
    throw new RangeError(
      `${outputs}×${inputs} filters of ${taps} taps cannot have ${coefficients.length} coefficients.`,
    );
  }
  const partitions = Math.ceil(taps / hop);
  const frame = 2 ** Math.ceil(Math.log2(hop + 1));
  if (hop + Math.min(hop, taps) - 1 > frame) throw new RangeError(`A hop of ${hop} leaves no room for ${taps} taps.`);
  const bins = frame / 2 + 1;
  const fourier = createFourier(new Float32Array(frame).fill(1), workspace, hop);
  const padding = workspace.floats(inputs * (frame - hop));
  const pieces = workspace.floats(inputs * hop);
  const responses = Array.from({ length: partitions }, () => workspace.matrices(bins, outputs, inputs));
  for (let output = 0; output < outputs; output++) {
    if (output % OUTPUTS_PER_PART === 0) yield;
    for (const [partition, response] of responses.entries()) {
      cutPartition(pieces.values, filters, output, partition * hop);
      fourier.analyse(response.transposed.column(output), pieces, padding);
    }
  }

  // A ring of hops, newest first. Its start is repeated after its end, so that the latest ones are in one piece.
  const ring = batch * Math.ceil((partitions + batch - 1) / batch);
  const history = workspace.series(bins, inputs, ring + partitions - 1);
  const batches = Array.from({ length: ring + partitions - batch }, (_, first) => history.columnRange(first, batch));
  const spectra = workspace.series(bins, outputs, batch);
  const [slots, results] = [history, spectra].map((series) =>
    Array.from({ length: series.columns }, (_, column) => series.column(column)),
  );
  const synthesise = fourier.createSynthesis(outputs);
  const output = workspace.floats(outputs * hop);
  let newest = 0;

  return (input) => {
    newest = (newest + ring - 1) % ring;
    fourier.analyse(slots[newest], input, padding);
    if (newest < partitions - 1) copy(slots[newest + ring], slots[newest]);
    if (newest % batch === 0) {
      multiply(spectra, responses[0], batches[newest]);
      for (let late = 1; late < partitions; late++) addProduct(spectra, responses[late], batches[newest + late]);
    }
    synthesise(output, results[(newest + batch - 1) % batch]);
    return output;
  };
}

/** Writes [input][hop]: the filters to one output, from tap `start` on. */
function cutPartition(out: Float32Array, filters: FilterMatrix, output: number, start: number): void {
  const { inputs, taps, coefficients } = filters;
  const hop = out.length / inputs;
  out.fill(0);
  for (let input = 0; input < inputs; input++) {
    const first = (output * inputs + input) * taps + start;
    out.set(coefficients.subarray(first, first + Math.min(hop, taps - start)), input * hop);
  }
}
