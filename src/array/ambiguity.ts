// Finds the mirrors through which an array cannot tell a source from its image.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { LANES } from "../kernels/view.js";
import { type Workspace, withWorkspace } from "../kernels/workspace.js";
import { dot, minus, type Vector } from "../math/direction.js";
import { fibonacciGrid } from "../math/grid.js";
import { centroidOf, positionsOf } from "./extent.js";
import { isMeasured, type MicrophoneArray } from "./microphone-array.js";
import { type ResponseTable, tabulateResponse } from "./response/response-table.js";
import { createSteering } from "./response/steering.js";

/** The share of a response that must differ from its image's. More counts nearly flat arrays as flat. */
const LEAST_DIFFERENCE = 0.01;
const DIRECTION_COUNT = 600;
/** Mirrors are looked for in bins about this far apart in hertz, up to about 8 kHz, where most sound has its energy. */
const BINS = { hertz: 500, count: 17 };
/** Microphones that spread along an axis by more than this share of their widest spread have no mirror across it. */
const THIN_SHARE = 0.2;

/** The unit vector along an array that hears only a source's angle from it. */
export function lineOf(array: MicrophoneArray): Vector | undefined {
  const mirrors = thinAxesOf(array) < 2 ? [] : mirrorsOf(array);
  if (mirrors.length !== 2) return undefined;
  const [[a, b, c], [x, y, z]] = mirrors;
  return [b * z - c * y, c * x - a * z, a * y - b * x];
}

/** The unit normal of a flat array's only mirror. */
export function planeOf(array: MicrophoneArray): Vector | undefined {
  const mirrors = thinAxesOf(array) < 1 ? [] : mirrorsOf(array);
  return mirrors.length === 1 ? mirrors[0] : undefined;
}

/** The most mirrors that the positions allow, which is far quicker to find than the mirrors. */
function thinAxesOf(array: MicrophoneArray): number {
  const positions = positionsOf(array);
  const centroid = centroidOf(positions);
  const offsets = new Matrix(positions.map((position) => [...minus(position, centroid)]));
  const squares = new EigenvalueDecomposition(offsets.transpose().mmul(offsets), { assumeSymmetric: true })
    .realEigenvalues;
  return squares.filter((square) => square <= THIN_SHARE ** 2 * Math.max(...squares)).length;
}

/**
 * Unit normals of the mirrors, at right angles to each other: one for a flat array, two for a line, three for an array
 * that hears no direction at all. Only what differs between microphones counts, so the origin may be anywhere.
 */
export function mirrorsOf(array: MicrophoneArray): Vector[] {
  const table = cueTableOf(array);
  return withWorkspace((workspace) => {
    const cuesOf = createCueReader(table, workspace);
    const directions = fibonacciGrid(DIRECTION_COUNT);
    const cues = directions.map(cuesOf);
    const most = LEAST_DIFFERENCE * cues.reduce((sum, each) => sum + squaredDistance(each), 0);
    return candidateNormalsOf(directions, cues).filter((normal) => {
      let difference = 0;
      return directions.every((direction, index) => {
        difference += squaredDistance(cues[index], cuesOf(reflect(direction, normal)));
        return difference <= most;
      });
    });
  });
}

/** Cues that are even about a plane have no dipole moment along its normal, so each normal is an eigenvector here. */
function candidateNormalsOf(directions: readonly Vector[], cues: readonly Float64Array[]): Vector[] {
  const moments = new Matrix(
    [0, 1, 2].map((axis) => {
      const sums = new Float64Array(cues[0].length);
      for (const [index, each] of cues.entries()) {
        for (let cue = 0; cue < sums.length; cue++) sums[cue] += directions[index][axis] * each[cue];
      }
      return [...sums];
    }),
  );
  const { eigenvectorMatrix } = new EigenvalueDecomposition(moments.mmul(moments.transpose()), {
    assumeSymmetric: true,
  });
  return eigenvectorMatrix
    .transpose()
    .to2DArray()
    .map(([x, y, z]): Vector => [x, y, z]);
}

/** From `other`, or from 0. */
function squaredDistance(cues: Float64Array, other?: Float64Array): number {
  let sum = 0;
  for (let cue = 0; cue < cues.length; cue++) sum += (cues[cue] - (other ? other[cue] : 0)) ** 2;
  return sum;
}

function cueTableOf(array: MicrophoneArray): ResponseTable {
  if (isMeasured(array)) {
    const binHz = array.sampleRate / 2 ** Math.round(Math.log2(array.sampleRate / BINS.hertz));
    return tabulateResponse(array, binHz, BINS.count);
  }
  // A loud capsule would drown the cues of the others.
  const microphones = array.microphones.map((microphone) => ({ ...microphone, gain: 0 }));
  return tabulateResponse({ ...array, microphones }, BINS.hertz, BINS.count);
}

function reflect(direction: Vector, normal: Vector): Vector {
  const twice = 2 * dot(direction, normal);
  return [direction[0] - twice * normal[0], direction[1] - twice * normal[1], direction[2] - twice * normal[2]];
}

/** In each bin but the first: each microphone's power, and its cross-spectrum with the next microphone. */
function createCueReader(table: ResponseTable, workspace: Workspace): (direction: Vector) => Float64Array {
  const { bins, microphoneCount } = table;
  const steering = createSteering(table, workspace);
  const response = workspace.matrices(bins, microphoneCount);
  const { rowStride } = response.layout;
  return (direction) => {
    steering.write(response, 0, direction);
    const { floats } = workspace.heap;
    const cues = new Float64Array(3 * (bins - 1) * microphoneCount);
    for (let bin = 1, cue = 0; bin < bins; bin++) {
      const first = response.indexOf(bin);
      for (let microphone = 0; microphone < microphoneCount; microphone++) {
        const own = first + microphone * rowStride;
        const next = first + ((microphone + 1) % microphoneCount) * rowStride;
        cues[cue++] = floats[own] ** 2 + floats[own + LANES] ** 2;
        cues[cue++] = floats[own] * floats[next] + floats[own + LANES] * floats[next + LANES];
        cues[cue++] = floats[own + LANES] * floats[next] - floats[own] * floats[next + LANES];
      }
    }
    return cues;
  };
}
