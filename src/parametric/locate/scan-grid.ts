import { isMeasured, type MicrophoneArray } from "../../array/microphone-array.js";
import { halfCircleGrid, type Region, regionOf } from "../../array/region.js";
import type { ResponseTable } from "../../array/response/response-table.js";
import { createSteering } from "../../array/response/steering.js";
import { inverseRoot, scale } from "../../kernels/elementwise.js";
import { createBinPicker } from "../../kernels/gather.js";
import { recorded } from "../../kernels/memory/recording.js";
import { multiply, rowEnergies } from "../../kernels/product.js";
import { NEIGHBOURS } from "../../kernels/scan.js";
import { loadTable } from "../../kernels/tables/shared.js";
import type { Matrices, Reals } from "../../kernels/view.js";
import { type StoredMatrices, store, type Workspace } from "../../kernels/workspace.js";
import { dot, type Vector } from "../../math/direction.js";
import { fibonacciGrid } from "../../math/grid.js";
import type { WhiteningDesign } from "../covariance/whitening.js";
import { TINY } from "../settings.js";

/** Sources are usually near the horizon, but 16° off it for an array on a table or a ceiling: one that is on no head. */
const TABLE_HEIGHT = 0.28;
/** Metres of radius. */
const SMALLEST_HEAD = 0.06;
/** Directions on the half-circle of a line, 2° apart. */
const HALF_CIRCLE_SIZE = 90;

/** The directions in which sources are looked for. */
export interface ScanGrid {
  readonly region: Region | undefined;
  /** The z of a usual source's unit vector. */
  readonly usualHeight: number;
  readonly directions: readonly Vector[];
  /** [direction][NEIGHBOURS]: the nearest other directions. */
  readonly neighbours: Int32Array;
  /** [direction × microphone] in the probed bins: whitened steering vectors of unit length. */
  readonly steering: StoredMatrices;
  /** [direction × 1]: the squared length that each had. */
  readonly energies: StoredMatrices;
}

export function designScanGrid(
  response: ResponseTable,
  probes: readonly number[],
  whitening: WhiteningDesign,
  size: number,
  array: MicrophoneArray,
  workspace: Workspace,
): ScanGrid {
  const region = regionOf(array);
  const isWorn = !isMeasured(array) && (array.sphereRadius ?? 0) > SMALLEST_HEAD;
  const { directions, neighbours } = region?.line
    ? meshAlong(region.line, region.facing)
    : meshFacing(region?.facing, size);
  const aim = createProbeAimer(response, probes, loadTable(whitening.matrix, workspace), directions.length, workspace);
  const { steering, energies } = aim(directions);
  return {
    region,
    usualHeight: isWorn ? 0 : TABLE_HEIGHT * (region?.facing[2] ?? 0),
    directions,
    neighbours,
    steering: store(steering),
    energies: store(energies),
  };
}

/** As in `ScanGrid`, and reused. */
export interface ProbeVectors {
  readonly steering: Matrices;
  readonly energies: Reals;
}

/** Gives the whitened steering vectors of `count` directions in the probed bins, or where they have moved to. */
export function createProbeAimer(
  response: ResponseTable,
  probes: readonly number[],
  whitening: Matrices,
  count: number,
  workspace: Workspace,
): (directions: readonly ArrayLike<number>[], tunings?: Float64Array) => ProbeVectors {
  const { microphoneCount } = response;
  const probeWhitening = workspace.matrices(probes.length, microphoneCount, microphoneCount);
  createBinPicker(probes, workspace)(probeWhitening, whitening);
  const writer = createSteering(response, workspace, probes);
  const plain = workspace.matrices(probes.length, microphoneCount, count);
  const steering = workspace.matrices(probes.length, count, microphoneCount);
  const vectors = { steering, energies: workspace.reals(probes.length, count) };
  const gains = workspace.reals(probes.length, count);
  const whiten = recorded(workspace, () => {
    multiply(steering.transposed, probeWhitening, plain);
    rowEnergies(vectors.energies, steering);
    inverseRoot(gains, vectors.energies, TINY);
    scale(steering, steering, gains);
  });
  return (directions, tunings) => {
    if (tunings) writer.retune(tunings);
    for (let index = 0; index < count; index++) writer.write(plain, index, directions[index]);
    whiten();
    return vectors;
  };
}

type Mesh = Pick<ScanGrid, "directions" | "neighbours">;

function meshAlong(line: Vector, facing: Vector): Mesh {
  const neighbours = Int32Array.from({ length: HALF_CIRCLE_SIZE * NEIGHBOURS }, (_, at) => {
    const index = Math.floor(at / NEIGHBOURS);
    const step = at % 2 === 0 ? -1 : 1;
    return index + step >= 0 && index + step < HALF_CIRCLE_SIZE ? index + step : index - step;
  });
  return { directions: halfCircleGrid(line, facing, HALF_CIRCLE_SIZE), neighbours };
}

/** `size` is for the whole sphere. */
function meshFacing(facing: Vector | undefined, size: number): Mesh {
  const sphere = fibonacciGrid(size);
  const directions = sphere.filter((direction) => !facing || dot(direction, facing) >= 0);
  const places = new Map(directions.map((direction, place) => [direction, place]));
  // On this grid the index of a neighbour differs by a Fibonacci number, or at a pole or a rim by twice one.
  const steps = new Set<number>();
  for (let step = 1, next = 2; step < 4 * Math.sqrt(size); [step, next] = [next, step + next])
    steps.add(step).add(2 * step);
  const offsets = [...steps].flatMap((step) => [-step, step]);
  const nearCosine = 1 - 32 / size;
  const neighbours = new Int32Array(directions.length * NEIGHBOURS);
  sphere.forEach((direction, index) => {
    const place = places.get(direction);
    if (place === undefined) return;
    const near: { place: number; cosine: number }[] = [];
    for (let step = 0; step < offsets.length; step++) {
      const other = index + offsets[step];
      const cosine = other >= 0 && other < size ? dot(direction, sphere[other]) : 0;
      const otherPlace = cosine > nearCosine ? places.get(sphere[other]) : undefined;
      if (otherPlace !== undefined) near.push({ place: otherPlace, cosine });
    }
    near.sort((a, b) => b.cosine - a.cosine);
    for (let rank = 0; rank < NEIGHBOURS; rank++)
      neighbours[place * NEIGHBOURS + rank] = near[Math.min(rank, near.length - 1)].place;
  });
  return { directions, neighbours };
}
