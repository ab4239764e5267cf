// Usage: node write-set.js PATH DEGREES. Writes the exact responses of em32 as a SOFA file, at the poles and on rings
// so many degrees apart: 1742 directions for 6.
import { writeFileSync } from "node:fs";
import { presets } from "../../src/array/presets/presets.js";
import { responseOf } from "../../src/array/response/response.js";
import { formatSofa } from "../../src/formats/sofa/write.js";
import { RADIANS_PER_DEGREE, type Vector } from "../../src/math/direction.js";
import { createRealFft } from "../../src/signal/transforms/fft.js";
import { SAMPLE_RATE } from "../section.js";

const TAPS = 256;

const [path, degrees, array] = [process.argv[2], Number(process.argv[3]), presets.em32];
const directions: Vector[] = [
  [0, 0, -1],
  [0, 0, 1],
];
for (let elevation = degrees - 90; elevation < 90; elevation += degrees) {
  for (let azimuth = 0; azimuth < 360; azimuth += degrees) {
    const [up, round] = [elevation * RADIANS_PER_DEGREE, azimuth * RADIANS_PER_DEGREE];
    directions.push([Math.cos(up) * Math.cos(round), Math.cos(up) * Math.sin(round), Math.sin(up)]);
  }
}
const microphoneCount = array.microphones.length;
const hertz = Array.from({ length: TAPS / 2 + 1 }, (_, bin) => (bin * SAMPLE_RATE) / TAPS);
const respond = responseOf(array, hertz);
const fft = createRealFft(TAPS);
const responses = new Float32Array(directions.length * microphoneCount * TAPS);
for (const [index, direction] of directions.entries()) {
  for (const [microphone, spectrum] of respond(direction).entries()) {
    // Turning every other bin round makes it half the taps late.
    const late = spectrum.map((value, at) => (at & 2 ? -value : value));
    responses.set(fft.inverse(late), (index * microphoneCount + microphone) * TAPS);
  }
}
const set = { sampleRate: SAMPLE_RATE, microphoneCount, taps: TAPS, directions, responses };
const receivers = array.microphones.map(({ position }) => position);
writeFileSync(path, await formatSofa(set, { receivers, version: "bench", date: new Date(0) }));
writeFileSync(3, JSON.stringify(directions.length));
