/** Writes a symmetric, positive definite matrix times `vector` into `out`. */
export type Operator = (out: Float64Array, vector: Float64Array) => void;

/** The residual at which to stop, over the first, in the preconditioner's norm. Each tenth of it costs more steps. */
const TOLERANCE = 1e-4;

/** Far more than any design has been seen to need; it only keeps a fault from running for ever. */
const MOST_STEPS = 5000;

/** Solves `system` x = `wanted`. The nearer `preconditioner` is to the system's inverse, the fewer steps it takes. */
export function solveByConjugateGradients(
  system: Operator,
  preconditioner: Operator,
  wanted: Float64Array,
): Float64Array {
  const residual = wanted.slice();
  const [solution, correction, heading, image] = [0, 1, 2, 3].map(() => new Float64Array(wanted.length));
  preconditioner(heading, residual);
  let error = dot(residual, heading);
  const goal = TOLERANCE ** 2 * error;

  for (let step = 0; step < MOST_STEPS; step++) {
    if (error <= goal) return solution;
    system(image, heading);
    const distance = error / dot(heading, image);
    for (let index = 0; index < solution.length; index++) {
      solution[index] += distance * heading[index];
      residual[index] -= distance * image[index];
    }
    preconditioner(correction, residual);
    const previous = error;
    error = dot(residual, correction);
    const kept = error / previous;
    for (let index = 0; index < heading.length; index++) heading[index] = correction[index] + kept * heading[index];
  }
  throw new Error(`Conjugate gradients did not settle in ${MOST_STEPS} steps.`);
}

function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}
