// Uniformly partitioned overlap-add convolution. Partitions and input hops are padded to two hops, so nothing wraps.
import { copy } from "../kernels/elementwise.js";
import { createFourier, type Fourier } from "../kernels/fourier.js";
import { multiply } from "../kernels/product.js";
import type { Matrices } from "../kernels/view.js";
import type { Floats, Workspace } from "../kernels/workspace.js";
import type { FilterMatrix } from "./filter-matrix.js";

/** Below this the calls cost more than the arithmetic. */
const SHORTEST_HOP = 64;
/** Above this a longer hop adds much latency and saves little work. */
const LONGEST_HOP = 8192;

/** The hop with the least work per sample: the whole filter in one partition. A shorter one has less latency. */
export function convolverHopOf({ taps }: FilterMatrix): number {
  return Math.min(Math.max(2 ** Math.ceil(Math.log2(taps)), SHORTEST_HOP), LONGEST_HOP);
}

/**
 * Takes [input][hop] from the same workspace and gives [output][hop], which the next call overwrites.
 * `hop` is a power of two, 4 or more. Each pass over the filters serves `batch` hops, which spares memory traffic.
 * The output is the same for any batch, and comes `batch` − 1 hops later than the filters alone make it.
 */
export function createConvolver(
  filters: FilterMatrix,
  hop: number,
  workspace: Workspace,
  batch = 1,
): (input: Floats) => Floats {
  const { inputs, outputs, taps, coefficients } = filters;
  if (coefficients.length !== outputs * inputs * taps) {
    throw new RangeError(
      `${outputs}×${inputs} filters of ${taps} taps cannot have ${coefficients.length} coefficients.`,
    );
  }
  const partitions = Math.ceil(taps / hop);
  const fourier = createFourier(new Float32Array(2 * hop).fill(1), workspace);
  const padding = workspace.floats(inputs * hop);
  const responses = partitionSpectra(filters, hop, fourier, padding, workspace);

  // A ring of hops, newest first. Its start is repeated after its end, so that the latest ones are in one piece.
  const ring = batch * Math.ceil((partitions + batch - 1) / batch);
  const history = workspace.matrices(hop + 1, (ring + partitions - 1) * inputs);
  const slots = Array.from({ length: ring + partitions - 1 }, (_, slot) => history.rowRange(slot * inputs, inputs));
  const batches = Array.from({ length: ring / batch }, (_, index) =>
    history.slidingRows(index * batch * inputs, partitions * inputs, batch, inputs),
  );
  const spectra = workspace.series(hop + 1, outputs, batch);
  const synthesise = fourier.createSynthesis(outputs);
  const output = workspace.floats(outputs * hop);
  let newest = 0;

  return (input) => {
    newest = (newest + ring - 1) % ring;
    fourier.analyse(slots[newest], input, padding);
    if (newest < partitions - 1) copy(slots[newest + ring], slots[newest]);
    if (newest % batch === 0) multiply(spectra, responses, batches[newest / batch]);
    synthesise(output, spectra.column((newest + batch - 1) % batch));
    return output;
  };
}

/** [output × (partition, input)] in hop + 1 bins. */
function partitionSpectra(
  { inputs, outputs, taps, coefficients }: FilterMatrix,
  hop: number,
  fourier: Fourier,
  padding: Floats,
  workspace: Workspace,
): Matrices {
  const partitions = Math.ceil(taps / hop);
  const responses = workspace.matrices(hop + 1, outputs, partitions * inputs);
  const pieces = workspace.floats(inputs * hop);
  for (let partition = 0; partition < partitions; partition++) {
    const byOutput = responses.columnRange(partition * inputs, inputs).transposed;
    const length = Math.min(hop, taps - partition * hop);
    pieces.values.fill(0);
    for (let output = 0; output < outputs; output++) {
      for (let input = 0; input < inputs; input++) {
        const first = (output * inputs + input) * taps + partition * hop;
        pieces.values.set(coefficients.subarray(first, first + length), input * hop);
      }
      fourier.analyse(byOutput.column(output), pieces, padding);
    }
  }
  return responses;
}
