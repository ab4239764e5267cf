import { describe, expect, test } from "vitest";
import { impulseResponseOf } from "../../src/array/measured/measured.js";
import { responseOf } from "../../src/array/response/response.js";
import { calibrate } from "../../src/calibrate/calibrate.js";
import { createClapFinder } from "../../src/calibrate/claps.js";
import { createWalk } from "../../src/calibrate/walk.js";
import { degreesBetween, directionOf, norm } from "../../src/math/direction.js";
import { createRealFft } from "../../src/signal/transforms/fft.js";
import { drawing, planOf, RATE, recordWalk, ring, worn } from "./walks.js";

function stopsOf(channels, plan, blockLength = 1000, array = drawing) {
  const walk = createWalk(plan);
  const finder = createClapFinder(array, RATE, walk.add);
  for (let at = 0; at < channels[0].length; at += blockLength)
    finder.push(channels.map((each) => each.subarray(at, at + blockLength)));
  finder.finish();
  return walk.finish(channels[0].length / RATE, "walk.wav");
}

/** Decibels from 0.5 to 4 kHz, over the directions that `counts`. Level and phase count too. */
function errorOf(array, device, counts, alter = (spectra) => spectra) {
  const fft = createRealFft(array.taps);
  const hertz = Array.from({ length: 22 }, (_, bin) => (bin * array.sampleRate) / array.taps);
  const respond = responseOf(device, hertz);
  let [error, total] = [0, 0];
  for (const [index, direction] of array.directions.entries()) {
    if (!counts(direction)) continue;
    for (const [microphone, wanted] of alter(respond(direction), direction, hertz).entries()) {
      const spectrum = fft.forward(impulseResponseOf(array, index, microphone));
      for (let at = 6; at < wanted.length; at++) {
        error += ((-1) ** (at >> 1) * spectrum[at] - wanted[at]) ** 2;
        total += wanted[at] ** 2;
      }
    }
  }
  return 10 * Math.log10(error / total);
}

const burstsAt = (stops) => stops.map((stop, index) => ({ ...stop, place: `Burst ${index + 1}` }));

describe("finding claps", () => {
  const stops = ring(4);
  const channels = recordWalk(worn, stops);

  test("each clap is found once, to the millisecond, in blocks of any length and over an offset", () => {
    const shifted = channels.map((channel) => channel.map((sample) => sample + 0.05));
    for (const found of [stopsOf(channels, planOf(stops), 37), stopsOf(shifted, burstsAt(stops))]) {
      const times = found.map(({ claps }) => claps.map(({ seconds }) => seconds).sort((a, b) => a - b));
      const wanted = stops.map((_, index) => [0.104, 0.304, 0.504].map((each) => expect.closeTo(index + each, 2.7)));
      expect(times).toEqual(wanted);
    }
  });

  test("a list of azimuths that does not match the bursts is refused", () => {
    expect(() => stopsOf(channels, burstsAt(ring(5)))).toThrow(/has 12 claps, which do not fall into 5 bursts/);
    expect(() => stopsOf(channels, burstsAt(ring(13)))).toThrow(/do not fall into 13 bursts/);
  });

  test("clipped claps are passed over, and a stop that has no others is refused", () => {
    const overdriven = (end) =>
      channels.map((channel) =>
        channel.map((sample, at) => (at > RATE && at < end * RATE ? Math.max(-1, Math.min(1, 100 * sample)) : sample)),
      );
    const quieter = channels.map((channel) =>
      channel.map((sample, at) =>
        at > RATE && at < 1.2 * RATE ? Math.max(-0.11, Math.min(0.11, 4 * sample)) : sample,
      ),
    );
    expect(stopsOf(quieter, planOf(stops)).map(({ claps }) => claps.length)).toEqual([3, 2, 3, 3]);
    expect(() => stopsOf(overdriven(2), planOf(stops))).toThrow(/line 3: every clap is clipped/);
  });

  test("a span with no clap, silence and too few stops are refused", () => {
    expect(() => stopsOf(channels, planOf(ring(5)))).toThrow(/line 6: there is no clap from 4 to 5 s.*ends at 4.0 s/);
    const silence = channels.map(({ length }) => new Float32Array(length));
    expect(() => stopsOf(silence, planOf(stops))).toThrow(/No clap was found/);
    expect(() => createWalk(planOf(ring(3)))).toThrow(/has 3 stops/);
  });
});

describe("calibrating", () => {
  const stops = [...ring(12), ...ring(4, 35)];

  test("a head and a wrong gain are found, and explain directions far from every stop, though one stop is mistyped", () => {
    const typed = stops.map((stop, index) => (index === 4 ? { ...stop, azimuth: 210 } : stop));
    const { array, model, strays, heldOut } = calibrate(stopsOf(recordWalk(worn, stops), planOf(typed)), drawing, RATE);
    expect(strays.map(({ stop }) => stop.place)).toEqual(["line 6"]);
    expect(degreesBetween(directionOf(strays[0].heardFrom), directionOf(stops[4]))).toBeLessThan(8);
    expect(Math.abs(model.sphereRadius - 0.07)).toBeLessThan(0.004);
    expect(norm(model.sphereCentre)).toBeLessThan(0.005);
    expect(model.microphones.map(({ gain }) => gain)).toEqual(
      worn.microphones.map(({ gain }) => expect.closeTo(gain, 0)),
    );
    expect(errorOf(array, worn, ([, , z]) => z < -0.5)).toBeLessThan(-20);
    for (const { drawingDb, resultDb } of heldOut.bands) expect(resultDb).toBeLessThan(drawingDb - 10);
  });

  test("what no model has is interpolated between the stops, and a free-standing device gets no body", () => {
    // The first capsule sits in a port that turns its phase, by an angle that changes with direction.
    const alter = ([first, ...others], [x, y], hertz) => {
      const turned = first.map((part, at) => {
        const angle = Math.min(1, hertz[at >> 1] / 1500) * (0.5 + 0.8 * (x * x - y * y));
        return part * Math.cos(angle) + (at % 2 ? first[at - 1] : -first[at + 1]) * Math.sin(angle);
      });
      return [turned, ...others];
    };
    const { array, model, heldOut } = calibrate(
      stopsOf(recordWalk(drawing, stops, alter), planOf(stops)),
      drawing,
      RATE,
    );
    expect(model.sphereRadius).toBeUndefined();
    for (const { drawingDb, resultDb } of heldOut.bands.slice(1)) expect(resultDb).toBeLessThan(drawingDb - 6);
    expect(errorOf(array, drawing, ([, , z]) => z > 0 && z < 0.5, alter)).toBeLessThan(-13);
  });

  test("a right drawing stays as it is, also where the stops were a little off", () => {
    const walked = ring(8).map(({ azimuth }, index) => ({ azimuth: azimuth + 3 * Math.sin(5 * index), elevation: 0 }));
    const { array, model, strays } = calibrate(stopsOf(recordWalk(drawing, walked), planOf(ring(8))), drawing, RATE);
    expect(strays).toEqual([]);
    expect(model.microphones.map(({ position }) => position)).toEqual(
      drawing.microphones.map(({ position }) => position),
    );
    expect(errorOf(array, drawing, () => true)).toBeLessThan(-25);
  });

  test("a line that is brighter from the front is written so, and keeps the side that a line is taken to face", () => {
    const line = { microphones: [-0.04, 0, 0.03].map((y) => ({ position: [0, y, 0] })) };
    const alter = (spectra, [x], hertz) =>
      spectra.map((spectrum) => spectrum.map((part, at) => part * 2 ** (hertz[at >> 1] > 2000 ? x : 0)));
    const { array } = calibrate(stopsOf(recordWalk(line, ring(16), alter), planOf(ring(16)), 1000, line), line, RATE);
    expect(array.halfSpace).toBe("front");
    expect(errorOf(array, line, ([x, , z]) => x > 0.8 && Math.abs(z) < 0.2, alter)).toBeLessThan(-15);
  });

  test("a walk that was noted clockwise is refused", () => {
    const mirrored = stops.map((stop) => ({ ...stop, azimuth: -stop.azimuth }));
    expect(() => calibrate(stopsOf(recordWalk(worn, stops), planOf(mirrored)), drawing, RATE)).toThrow(/anticlockwise/);
  });
});
