// An array is drawn in the axes of its device. It is designed for in the axes of the scene.
import { HALF_SPACES, type Microphone } from "../../src/array/geometry.js";
import { isMeasured, type MicrophoneArray } from "../../src/array/microphone-array.js";
import { FACINGS } from "../../src/array/region.js";
import { withSide } from "../../src/array/side.js";
import { writeOrientation, writeSeenFrom } from "../../src/binaural/head.js";
import { createRotation, designRotation } from "../../src/binaural/rotation.js";
import { dot, type Vector } from "../../src/math/direction.js";
import { channelCountOf, orderOfChannel } from "../../src/math/harmonics.js";
import { type EncoderOptions, MOUNTS, type Mount } from "./options.js";

/**
 * The array as it stood, with the side that its sources are on. A half-space that is asked for is the scene's, while the
 * array's own turns with it. `warn` is told of a side that is assumed.
 */
export function placed(
  array: MicrophoneArray,
  { mount, halfSpace }: Pick<EncoderOptions, "mount" | "halfSpace">,
  warn?: (message: string) => void,
): MicrophoneArray {
  if (halfSpace === undefined) return mounted(withSide(array, undefined, warn), mount);
  return withSide(mounted({ ...array, halfSpace: undefined }, mount), halfSpace, warn);
}

export function mounted<Kind extends MicrophoneArray>(array: Kind, mount: Mount | undefined): Kind {
  if (mount === undefined || mount === "upright") return array;
  const turn = turnOf(mount);
  const facing = array.halfSpace && turn(FACINGS[array.halfSpace]);
  const side = facing && {
    facing,
    halfSpace: HALF_SPACES.reduce((best, each) =>
      dot(FACINGS[each], facing) > dot(FACINGS[best], facing) ? each : best,
    ),
  };
  const own: MicrophoneArray = array;
  if (isMeasured(own)) return { ...array, ...side, directions: own.directions.map(turn) };
  const turnHarmonics = createHarmonicsTurner(own.microphones, mount);
  const microphones = own.microphones.map(({ position, aim, harmonics, ...rest }) => ({
    ...rest,
    position: turn(position),
    ...(aim && { aim: turn(aim) }),
    ...(harmonics && { harmonics: turnHarmonics(harmonics) }),
  }));
  return { ...array, ...side, ...(own.sphereCentre && { sphereCentre: turn(own.sphereCentre) }), microphones };
}

/** Takes a vector from the device's axes to the scene's. */
export function turnOf(mount: Mount): (vector: Vector) => Vector {
  const inverse = orientationOf(mount).map((part, index) => (index === 0 ? part : -part));
  const out = new Float64Array(3);
  return (vector) => {
    writeSeenFrom(out, inverse, vector);
    return [tidy(out[0]), tidy(out[1]), tidy(out[2])];
  };
}

function orientationOf(mount: Mount): Float64Array {
  const orientation = new Float64Array(4);
  writeOrientation(orientation, typeof mount === "string" ? MOUNTS[mount] : mount);
  return orientation;
}

/** With M for the scene's harmonics as the device sees them, a pattern hᵀ Y becomes (Mᵀ h)ᵀ Y. */
function createHarmonicsTurner(microphones: readonly Microphone[], mount: Mount): (own: readonly number[]) => number[] {
  const highest = orderOfChannel(Math.max(...microphones.map(({ harmonics }) => harmonics?.length ?? 1)) - 1);
  const matrices = createRotation(designRotation(highest))(orientationOf(mount));
  return (own) =>
    Array.from({ length: channelCountOf(orderOfChannel(own.length - 1)) }, (_, channel) => {
      const order = orderOfChannel(channel);
      const [first, size] = [order ** 2, 2 * order + 1];
      let sum = 0;
      for (let row = 0; row < size; row++)
        sum += (own[first + row] ?? 0) * matrices[order][row * size + channel - first];
      return tidy(sum);
    });
}

/** A quarter turn leaves exact zeros, so that a level array stays level. */
function tidy(value: number): number {
  return Math.abs(value) < 1e-12 ? 0 : value;
}
