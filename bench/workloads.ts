// The main kernels on random numbers, at the shapes that a design gives them.
import { createFourier } from "../src/kernels/audio/fourier.js";
import { decompose, invert } from "../src/kernels/hermitian.js";
import { multiply, multiplyReal } from "../src/kernels/product.js";
import { createMaps, scan } from "../src/kernels/scan.js";
import type { Matrices } from "../src/kernels/view.js";
import { createWaveEncoder } from "../src/kernels/waves.js";
import { floatsOf, type Workspace } from "../src/kernels/workspace.js";
import { channelCountOf } from "../src/math/harmonics.js";
import { createRandom } from "../src/math/random.js";
import type { ParametricDesign } from "../src/parametric/design.js";
import { EIGEN_TOLERANCE } from "../src/parametric/detect/subspaces.js";
import { CEILING } from "../src/parametric/locate/pooled-music.js";

export interface Workload {
  readonly shape: string;
  /** Real multiplications and additions in one run. */
  readonly flops: number;
  run(): void;
}

/** Flops in one multiply-add of two complex numbers, and of a real with a complex one. */
const COMPLEX = 8;
const MIXED = 4;

const { normal } = createRandom(1);

export const WORKLOADS: Readonly<Record<string, (design: ParametricDesign, workspace: Workspace) => Workload>> = {
  "complex product"({ order, microphoneCount, tiling }, workspace) {
    const [bins, channels] = [tiling.analysedBins, channelCountOf(order)];
    const encoder = noise(workspace.matrices(bins, channels, microphoneCount));
    const spectra = noise(workspace.matrices(bins, microphoneCount));
    const out = workspace.matrices(bins, channels);
    return {
      shape: `${channels}×${microphoneCount} by a column, ${bins} bins`,
      flops: COMPLEX * bins * channels * microphoneCount,
      run: () => multiply(out, encoder, spectra),
    };
  },

  "real product"({ order, mostSources, tiling }, workspace) {
    const [bins, channels] = [tiling.analysedBins, channelCountOf(order)];
    const harmonics = workspace.reals(bins, channels, mostSources).assign(normal);
    const signals = noise(workspace.matrices(bins, mostSources));
    const out = workspace.matrices(bins, channels);
    return {
      shape: `${channels}×${mostSources} by a column, ${bins} bins`,
      flops: MIXED * bins * channels * mostSources,
      run: () => multiplyReal(out, harmonics, signals),
    };
  },

  "wave encoder"(
    {
      order,
      ambience: {
        layers: [layer],
      },
    },
    workspace,
  ) {
    const [{ bins }, channels, directions] = [layer.beams, channelCountOf(order), layer.sets[0].length];
    const { harmonics, add } = createWaveEncoder({ ...layer, order, directions }, workspace);
    harmonics.values.set(Float32Array.from({ length: harmonics.length }, normal));
    const signals = noise(workspace.matrices(bins, layer.beams.rows));
    const out = workspace.matrices(bins, channels);
    return {
      shape: `${channels}×${directions} by a column, ${bins} bins`,
      flops: MIXED * bins * channels * directions,
      run: () => add(out, signals),
    };
  },

  scan({ grid, microphoneCount, mostSources }, workspace) {
    const steering = workspace.load(grid.steering);
    const { bins, rows: directions } = steering;
    const basis = noise(workspace.matrices(bins, mostSources, microphoneCount), 0.1);
    const maps = createMaps(bins, directions, workspace);
    return {
      shape: `${mostSources}×${microphoneCount} by ${directions} directions, ${bins} bins`,
      flops: COMPLEX * bins * directions * mostSources * microphoneCount,
      run: () => scan(maps, basis, steering, CEILING),
    };
  },

  eigendecomposition({ microphoneCount, tiling: { probes, taper } }, workspace) {
    const size = Math.min(microphoneCount, taper.length);
    const gram = gramOf(
      noise(workspace.matrices(probes.length, size, Math.max(microphoneCount, taper.length))),
      workspace,
    );
    const values = workspace.reals(probes.length, size);
    const basis = workspace.matricesLike(gram);
    return {
      shape: `${size}×${size}, ${probes.length} bins`,
      // Jacobi's own count depends on the numbers, so this is the customary one of the complex QR algorithm.
      flops: 36 * size ** 3 * probes.length,
      run: () => decompose(values, basis, gram, EIGEN_TOLERANCE),
    };
  },

  inverse({ mostSources, tiling: { analysedBins, taper } }, workspace) {
    const gram = gramOf(noise(workspace.matrices(analysedBins, mostSources, taper.length)), workspace);
    return {
      shape: `${mostSources}×${mostSources}, ${analysedBins} bins`,
      flops: COMPLEX * mostSources ** 3 * analysedBins,
      run: () => invert(gram),
    };
  },

  FFT({ microphoneCount, tiling: { hop } }, workspace) {
    const fourier = createFourier(new Float32Array(2 * hop).fill(1), workspace);
    const audio = workspace.floatsFrom(Float32Array.from({ length: microphoneCount * hop }, normal));
    const spectra = workspace.matrices(hop + 1, microphoneCount);
    return { ...transformsOf(microphoneCount, 2 * hop), run: () => fourier.analyse(spectra, audio, audio) };
  },

  "inverse FFT"({ order, tiling: { hop } }, workspace) {
    const channels = channelCountOf(order);
    const synthesise = createFourier(new Float32Array(2 * hop).fill(1), workspace).createSynthesis(channels);
    const spectra = noise(workspace.matrices(hop + 1, channels));
    const audio = workspace.floats(channels * hop);
    return { ...transformsOf(channels, 2 * hop), run: () => synthesise(audio, spectra) };
  },
};

/** By the customary count for a real FFT. */
function transformsOf(channels: number, points: number): Omit<Workload, "run"> {
  return { shape: `${points} points, ${channels} channels`, flops: 2.5 * points * Math.log2(points) * channels };
}

function noise(matrices: Matrices, deviation = 1): Matrices {
  const floats = floatsOf(matrices);
  for (let at = 0; at < floats.length; at++) floats[at] = deviation * normal();
  return matrices;
}

function gramOf(factor: Matrices, workspace: Workspace): Matrices {
  const gram = workspace.matrices(factor.bins, factor.rows, factor.rows);
  multiply(gram, factor, factor.adjoint);
  return gram;
}
