import { expect, test } from "vitest";
import { writeOrientation } from "../../src/binaural/head.js";
import { createRotation, designRotation } from "../../src/binaural/rotation.js";
import { directionOf, RADIANS_PER_DEGREE } from "../../src/math/direction.js";
import { fibonacciGrid } from "../../src/math/grid.js";
import { harmonicsOf } from "../../src/math/harmonics.js";

function worstError(order, head, direction, seen) {
  const orientation = new Float64Array(4);
  writeOrientation(orientation, head);
  const [scene, wanted] = harmonicsOf(order, [direction, seen]);
  const rotated = createRotation(designRotation(order))(orientation).flatMap((matrix, n) => {
    const part = [...scene.subarray(n * n, (n + 1) ** 2)];
    return part.map((_, row) =>
      part.reduce((sum, value, column) => sum + matrix[row * part.length + column] * value, 0),
    );
  });
  return Math.max(...rotated.map((value, channel) => Math.abs(value - wanted[channel])));
}

test.each([
  ["turning left brings the left to the front", { yaw: 90 }, [0, 1, 0], [1, 0, 0]],
  ["looking up brings the top to the front", { pitch: 90 }, [0, 0, 1], [1, 0, 0]],
  ["tilting right brings the top to the left ear", { roll: 90 }, [0, 0, 1], [0, 1, 0]],
  [
    "yaw and pitch aim the nose",
    { yaw: 50, pitch: 20, roll: 70 },
    directionOf({ azimuth: 50, elevation: 20 }),
    [1, 0, 0],
  ],
])("%s", (_name, head, direction, seen) => {
  expect(worstError(4, head, direction, seen)).toBeLessThan(1e-10);
});

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("order %i turns as its directions do", (order) => {
  const turn = ([a, b], degrees) => {
    const [cosine, sine] = [Math.cos(degrees * RADIANS_PER_DEGREE), Math.sin(degrees * RADIANS_PER_DEGREE)];
    return [cosine * a + sine * b, cosine * b - sine * a];
  };
  const head = { yaw: -137, pitch: 41, roll: 203 };
  for (const direction of fibonacciGrid(5)) {
    let [x, y, z] = direction;
    [x, y] = turn([x, y], head.yaw);
    [x, z] = turn([x, z], head.pitch);
    [y, z] = turn([y, z], head.roll);
    expect(worstError(order, head, direction, [x, y, z])).toBeLessThan(1e-9);
  }
});
