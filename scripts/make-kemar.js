// Makes src/binaural/kemar-data.ts from MIT's KEMAR measurements (Gardner and Martin 1994), as in Debian's libmysofa1.
// Usage: node scripts/make-kemar.js [MIT_KEMAR_normal_pinna.sofa]
import { writeFileSync } from "node:fs";
import FFT from "fft.js";
import h5wasm from "h5wasm/node";

const SOURCE = process.argv[2] ?? "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa";
const SAMPLE_RATE = 44_100;
const SIZE = 2048;
/** Kept of each response: 2 ms, which holds the pinna's and the shoulder's reflections. */
const TAPS = 88;
/** Taps kept before the onset, and faded out at the end. */
const LEAD_IN = 10;
const FADE_OUT = 24;
/** The loudspeaker gave no bass. Between these frequencies the measurement takes over from a plain delay. */
const BASS_HZ = { from: 120, to: 350 };
/** Above this the equaliser stays as it is, and so leaves the measurement's anti-aliasing filter in place. */
const EQUALISED_UP_TO_HZ = 19_000;

const fft = new FFT(SIZE);
const hertzOf = (/** @type {number} */ bin) => (Math.min(bin, SIZE - bin) * SAMPLE_RATE) / SIZE;
const binOf = (/** @type {number} */ hertz) => Math.round((hertz * SIZE) / SAMPLE_RATE);
const rise = (/** @type {number} */ share) => Math.sin((Math.PI / 2) * Math.max(0, Math.min(1, share))) ** 2;

/** @typedef {{ magnitude: number, phase: number }[]} Spectrum */

/** @type {(samples: ArrayLike<number>) => number[]} */
function forward(samples) {
  const out = fft.createComplexArray();
  fft.transform(
    out,
    Array.from({ length: 2 * SIZE }, (_, at) => (at % 2 ? 0 : (samples[at / 2] ?? 0))),
  );
  return out;
}

/** @type {(samples: ArrayLike<number>) => Spectrum} */
function spectrumOf(samples) {
  const parts = forward(samples);
  return Array.from({ length: SIZE }, (_, bin) => ({
    magnitude: Math.hypot(parts[2 * bin], parts[2 * bin + 1]),
    phase: Math.atan2(parts[2 * bin + 1], parts[2 * bin]),
  }));
}

/** @type {(spectrum: Spectrum) => number[]} */
function samplesOf(spectrum) {
  const out = fft.createComplexArray();
  fft.inverseTransform(
    out,
    spectrum.flatMap(({ magnitude, phase }) => [magnitude * Math.cos(phase), magnitude * Math.sin(phase)]),
  );
  return out.filter((_, at) => at % 2 === 0);
}

/** The minimum-phase inverse of the diffuse-field response, by the folded cepstrum. @type {(spectra: Spectrum[]) => Spectrum} */
function equaliserOf(spectra) {
  const logGains = Array.from({ length: SIZE }, (_, bin) => {
    const held = binOf(Math.min(hertzOf(bin), EQUALISED_UP_TO_HZ));
    const power = spectra.reduce((sum, spectrum, index) => sum + areas[index] * spectrum[held].magnitude ** 2, 0);
    return { magnitude: -0.5 * Math.log(power / areas.reduce((sum, area) => sum + area)), phase: 0 };
  });
  const logs = forward(
    samplesOf(logGains).map((value, n) => (n % (SIZE / 2) === 0 ? value : n < SIZE / 2 ? 2 * value : 0)),
  );
  return logGains.map((_, bin) => ({ magnitude: Math.exp(logs[2 * bin]), phase: logs[2 * bin + 1] }));
}

/** Unit gain in the bass, with the phase delay found just above it. `onset` is in samples. @type {(spectrum: Spectrum, onset: number) => Spectrum} */
function withBass(spectrum, onset) {
  const edge = binOf(BASS_HZ.to);
  const excessAt = (/** @type {number} */ bin) => {
    const excess = spectrum[bin].phase + (2 * Math.PI * bin * onset) / SIZE;
    return excess - 2 * Math.PI * Math.round(excess / (2 * Math.PI));
  };
  return spectrum.map((value, bin) => {
    const folded = Math.min(bin, SIZE - bin);
    if (folded >= edge) return value;
    const share = rise((hertzOf(bin) - BASS_HZ.from) / (BASS_HZ.to - BASS_HZ.from));
    const phase = folded * (excessAt(edge) / edge - (2 * Math.PI * onset) / SIZE);
    return { magnitude: 1 + share * (value.magnitude - 1), phase: bin === folded ? phase : -phase };
  });
}

/** @type {(samples: number[]) => number} */
function onsetOf(samples) {
  const peak = Math.max(...samples.map(Math.abs));
  return samples.findIndex((sample) => Math.abs(sample) > 0.2 * peak);
}

/** The bytes that kemar.ts reads. Each rounding error goes on to the next tap, which keeps it out of the bass. @type {(samples: number[]) => number[]} */
function pack(samples) {
  const first = onsetOf(samples) - LEAD_IN;
  const cut = Array.from(
    { length: TAPS },
    (_, tap) => samples[first + tap] * rise((tap + 1) / 4) * rise((TAPS - tap) / FADE_OUT),
  );
  // Cutting changes the gain at 0 Hz; a smooth bump restores it.
  const lost = 1 - cut.reduce((sum, sample) => sum + sample);
  const taps = cut.map((sample, tap) => sample + ((2 * lost) / TAPS) * Math.sin((Math.PI * (tap + 0.5)) / TAPS) ** 2);
  const level = Math.ceil(8 * Math.log2(1.02 * Math.max(...taps.map(Math.abs))));
  const step = 2 ** (level / 8) / 127 ** 2;
  let carried = 0;
  const codes = taps.map((sample) => {
    const wanted = sample + carried;
    const code = Math.sign(wanted) * Math.round(Math.sqrt(Math.abs(wanted) / step));
    carried = wanted - code * Math.abs(code) * step;
    return code;
  });
  return [first, level, ...codes];
}

await h5wasm.ready;
const file = new h5wasm.File(SOURCE, "r");
const read = (/** @type {string} */ name) =>
  /** @type {Float64Array} */ (/** @type {import("h5wasm").Dataset} */ (file.get(name)).value);
const positions = read("SourcePosition");
const responses = read("Data.IR");
const elevations = Array.from({ length: positions.length / 3 }, (_, index) => positions[3 * index + 1]);
const countAt = (/** @type {number} */ elevation) => elevations.filter((each) => each === elevation).length;
const rings = [...new Set(elevations)].map((elevation) => [elevation, countAt(elevation)]);
const areas = elevations.map(
  (elevation) => Math.cos((Math.min(elevation, 88.75) * Math.PI) / 180) / countAt(elevation),
);
const length = responses.length / elevations.length / 2;

const leftEars = elevations.map((_, index) =>
  spectrumOf(responses.subarray(2 * index * length, (2 * index + 1) * length)),
);
const equaliser = equaliserOf(leftEars);
const equalised = leftEars.map((spectrum) =>
  spectrum.map(({ magnitude, phase }, bin) => ({
    magnitude: magnitude * equaliser[bin].magnitude,
    phase: phase + equaliser[bin].phase,
  })),
);
// The measurement may have inverted the sound; pressure at the nearer ear starts upward.
const nearest = samplesOf(equalised[elevations.indexOf(0) + countAt(0) / 4]);
const inversion = nearest[onsetOf(nearest)] < 0 ? Math.PI : 0;
const bytes = equalised
  .map((spectrum) => spectrum.map(({ magnitude, phase }) => ({ magnitude, phase: phase + inversion })))
  .flatMap((spectrum) => pack(samplesOf(withBass(spectrum, onsetOf(samplesOf(spectrum))))));

writeFileSync(
  new URL("../src/binaural/kemar-data.ts", import.meta.url),
  `// Written by scripts/make-kemar.js from "HRTF Measurements of a KEMAR Dummy-Head Microphone", by Bill Gardner and
// Keith Martin. Copyright 1994 MIT Media Laboratory; free to use, provided that the authors are cited.

export const SAMPLE_RATE = ${SAMPLE_RATE};
export const TAPS = ${TAPS};

/** [elevation in degrees, directions]. A ring's directions are evenly spaced, anticlockwise from the front. */
export const RINGS: readonly (readonly [number, number])[] = [
${rings.map(([elevation, count]) => `  [${elevation}, ${count}],`).join("\n")}
];

/** Signed bytes in base 64. Per direction: a delay in samples, a level, and a code c per tap, worth c |c| 2^(level / 8) / 127². */
export const LEFT_EAR: string =
  "${Buffer.from(Int8Array.from(bytes).buffer).toString("base64")}";
`,
);
