// Writes all that training needs of an array: its tables, its responses in rooms, and instruments to play in them.
// Usage: node dist/training/prepare.js ARRAY ORDER RATE ROOMS SEED OUT.safetensors
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { loadArray } from "../cli/input/load-array.js";
import { decoderOf } from "../scenes/metrics/ears.js";
import type { Scene } from "../scenes/scene/scene.js";
import { simulate } from "../scenes/simulate/simulate.js";
import { playSound } from "../scenes/sounds/sounds.js";
import { isMeasured, type MicrophoneArray, microphoneCountOf } from "../src/array/microphone-array.js";
import { foldInto, regionOf } from "../src/array/region.js";
import { formatSafetensors, type Tensor } from "../src/formats/safetensors.js";
import { InputError } from "../src/input-error.js";
import { loadTable, type StoredTable } from "../src/kernels/tables/shared.js";
import { LANES } from "../src/kernels/view.js";
import { type StoredMatrices, store, withWorkspace } from "../src/kernels/workspace.js";
import { directionsFor } from "../src/linear/design-directions.js";
import { anglesOf, directionOf, type Vector } from "../src/math/direction.js";
import { fibonacciGrid } from "../src/math/grid.js";
import { channelCountOf, harmonicsOf, n3dToSn3d } from "../src/math/harmonics.js";
import { createRandom, type Random } from "../src/math/random.js";
import { signatureOf } from "../src/neural/signature.js";
import { designTables, neuralTilingOf } from "../src/neural/tables.js";
import { checkOptions } from "../streams/design/option-rules.js";
import { placed } from "../streams/design/placement.js";

/** Qiao et al. have 50. More place a source more exactly, and cost time. */
const LOUDSPEAKERS = 72;
const MAP_DIRECTIONS = 100;
const SOURCES_PER_ROOM = 3;
/** A response starts this long before its direct sound, and lasts this long in all. */
const RESPONSE_SECONDS = { lead: 0.02, whole: 0.6 };
/** The synthesised talker is left out, since the experiments are scored on it. */
const INSTRUMENTS = ["bass", "keys", "mallets", "shaker", "organ", "violin", "claps", "noise"] as const;
const INSTRUMENT_SECONDS = 8;

async function prepare([name, ...rest]: string[]): Promise<void> {
  const [order, sampleRate, rooms, seed] = rest.map(Number);
  const { geometry, label } = await loadArray(name);
  checkOptions({ array: geometry, order, sampleRate });
  const array = placed(geometry, {}, (warning) => console.error(`warning: ${warning}`));
  const loudspeakers = directionsFor(array, {}, array.halfSpace ? 2 * LOUDSPEAKERS : LOUDSPEAKERS);
  const tiling = neuralTilingOf(sampleRate, sampleRate / 2);
  const { harmonics, neighbours, outerProducts: _, ...tables } = designTables(array, loudspeakers, order, tiling);
  const random = createRandom(seed);

  const lead = Math.round(RESPONSE_SECONDS.lead * sampleRate);
  const sound = new Float32Array(lead + 1).fill(1, lead);
  const responses = Array.from({ length: rooms }, (_, room) => {
    process.stderr.write(`\rSimulating room ${room + 1} of ${rooms}`);
    return scenesInRoom(array, sound, random).map((scene) => {
      const { microphones, ideal } = simulate(scene, geometry, { sampleRate, order });
      return [...microphones, ...ideal];
    });
  });
  process.stderr.write("\n");
  const instruments = INSTRUMENTS.map((instrument) => {
    const samples = new Float32Array(INSTRUMENT_SECONDS * sampleRate);
    playSound(instrument, { samples, sampleRate, random });
    return samples;
  });

  const map_beams = mapBeamsOf(order);
  const signature = signatureOf(geometry);
  const nested = { harmonics, neighbours, loudspeakers, map_beams, responses, instruments, signature };
  const tensors = Object.fromEntries([
    ...Object.entries({ ...tables, ears: decoderOf(order, { ...tiling, bins: tiling.hop + 1 }) }).map(
      ([key, stored]) => [key, unpacked("condensed" in stored ? inAllBins(stored) : stored)],
    ),
    ...Object.entries(nested).map(([key, values]) => [key, tensorOf(values)]),
  ]);
  const facts = { array: basename(label), microphones: microphoneCountOf(array), order, sampleRate, hop: tiling.hop };
  const metadata = Object.fromEntries(Object.entries(facts).map(([key, value]) => [key, String(value)]));
  writeFileSync(rest[4], formatSafetensors({ metadata, tensors }));
}

function inAllBins(table: StoredTable): StoredMatrices {
  return withWorkspace((workspace) => store(loadTable(table, workspace)));
}

/** [SN3D channel][beam]. Each order has beams of its own, since those of one cannot tell how a diffuse field is shared out. */
function mapBeamsOf(order: number): number[][] {
  const beams = Array.from({ length: order }, (_, below) => channelCountOf(below + 1)).flatMap((channels) =>
    harmonicsOf(order, fibonacciGrid(MAP_DIRECTIONS)).map((row) =>
      row.map((value, channel) => (channel < channels ? value / n3dToSn3d(channel) / channels : 0)),
    ),
  );
  return Array.from(beams[0], (_, channel) => beams.map((beam) => beam[channel]));
}

/** One for each place of a source. The rooms are those of Qiao et al., and the capsules of half are off their drawing. */
function scenesInRoom(array: MicrophoneArray, sound: Float32Array, random: Random): Scene[] {
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const size: Vector = [between(4, 10), between(4, 10), between(3.5, 6)];
  const farthest = between(0.8, 1.5);
  const [x, y, z] = size.map((side) => between(farthest + 0.2, side - farthest - 0.2));
  const room = { size, arrayPosition: [x, y, z] as const, rt60: between(0.05, 0.9) };
  const isOutside = random.uniform() < 0.1;
  const position = random.uniform() < 0.5 || isMeasured(array) ? 0 : between(0, 0.0015);
  const seed = Math.floor(between(0, 2 ** 31));
  const region = regionOf(array);
  return Array.from({ length: SOURCES_PER_ROOM }, () => {
    // Sources are seldom steep.
    const elevation = (Math.asin(between(-1, 1) * between(0.7, 1)) * 180) / Math.PI;
    const direction: [number, number, number] = [...directionOf({ azimuth: between(-180, 180), elevation })];
    if (region) foldInto(region, direction);
    const source = { ...anglesOf(direction), distance: isOutside ? undefined : between(0.8, farthest), sound };
    const scene = { seconds: RESPONSE_SECONDS.whole, seed, sources: [source], capsuleErrors: { position } };
    return isOutside ? scene : { ...scene, room };
  });
}

/** [bin][row][column], and then [re, im] if it is complex. */
function unpacked({ bins, rows, columns, data }: StoredMatrices): Tensor {
  const parts = data.length / (LANES * Math.ceil(bins / LANES) * rows * columns);
  const perBin = rows * columns * parts;
  const values = Float32Array.from({ length: bins * perBin }, (_, index) => {
    const bin = Math.floor(index / perBin);
    return data[LANES * (Math.floor(bin / LANES) * perBin + (index % perBin)) + (bin % LANES)];
  });
  return { shape: parts === 2 ? [bins, rows, columns, 2] : [bins, rows, columns], values };
}

type Nested = Float32Array | readonly number[] | readonly Nested[];

function tensorOf(nested: Nested): Tensor {
  if (typeof nested[0] === "number") return { shape: [nested.length], values: Float32Array.from(nested as number[]) };
  const parts = (nested as Nested[]).map(tensorOf);
  const values = new Float32Array(parts.length * parts[0].values.length);
  for (const [index, part] of parts.entries()) values.set(part.values, index * part.values.length);
  return { shape: [parts.length, ...parts[0].shape], values };
}

try {
  await prepare(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
