import { dot, normalise, type Vector } from "./direction.js";
import type { Random } from "./random.js";

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const AXES = [1, -1].flatMap((sign): Vector[] => [
  [0, sign, GOLDEN_RATIO],
  [sign, GOLDEN_RATIO, 0],
  [GOLDEN_RATIO, 0, sign],
]);

/** The corners of a randomly turned icosahedron: six directions, then their opposites. Exact up to degree 5. */
export function randomIcosahedron(random: Random): Vector[] {
  const draw = (): Vector => normalise([random.normal(), random.normal(), random.normal()]);
  const first = draw();
  const second = normalise(cross(first, draw()));
  const third = cross(first, second);
  const turned = AXES.map((axis) => normalise([dot(first, axis), dot(second, axis), dot(third, axis)]));
  return [...turned, ...turned.map(([x, y, z]): Vector => [-x, -y, -z])];
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}
