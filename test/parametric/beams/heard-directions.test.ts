import { expect, test } from "vitest";
import { Workspace } from "../../../src/kernels/workspace.js";
import { createHeardDirections } from "../../../src/parametric/beams/heard-directions.js";

const SHAPE = { bins: 5, rows: 20, columns: 2 };
const [DIRECTION, KNOT] = [4, 10];

/** One direction is heard with its two microphones off by ± `offAt(knot)`, and with a gain and phase of its own. */
function hear(offAt, { doubt = 1, tiles = 50 } = {}) {
  const workspace = new Workspace();
  const heard = createHeardDirections(SHAPE, workspace);
  const constant = (value) => workspace.reals(SHAPE.bins).assign(() => value);
  const sumOf = (common) => (direction, knot, microphone) =>
    direction === DIRECTION ? common * tiles * (1 + (microphone ? -1 : 1) * offAt(knot)) : 0;
  heard.news.products.real.assign(sumOf(0.3));
  heard.news.products.imaginary.assign(sumOf(-2));
  heard.news.energies.assign((direction) => (direction === DIRECTION ? tiles : 0));
  heard.settle(constant(1), constant(doubt));
  return { heard, constant, learnt: (direction = DIRECTION) => heard.departures.real.get(direction, KNOT, 0) };
}

test("a factor that all frequencies share is learnt, for its own direction alone, until that is forgotten", () => {
  const { heard, constant, learnt } = hear(() => 0.2);
  expect(learnt()).toBeCloseTo(0.19, 2);
  expect(heard.departures.imaginary.get(DIRECTION, KNOT, 0)).toBeCloseTo(0, 5);
  expect(learnt(0)).toBe(0);
  heard.forget(constant(0));
  expect(learnt()).toBe(0);
});

test("a model that is trusted is corrected by no more than 5.5 %", () => {
  expect(hear(() => 0.2, { doubt: 0 }).learnt()).toBeCloseTo(0.055, 3);
});

test("factors that change from knot to knot are trusted only of a doubted model, and after many onsets", () => {
  // Knots two apart are uncorrelated.
  const ragged = (knot) => 0.05 * Math.cos((Math.PI / 4) * (knot - KNOT));
  expect(hear(ragged, { doubt: 0 }).learnt()).toBe(0);
  expect(hear(ragged, { tiles: 0.2 }).learnt()).toBe(0);
  expect(hear(ragged).learnt()).toBeGreaterThan(0.01);
});
