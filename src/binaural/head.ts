// Where the listener's head points, as angles for users and as a unit quaternion inside.
import { InputError } from "../input-error.js";
import { RADIANS_PER_DEGREE } from "../math/direction.js";

/** Degrees, 0 by default. The head turns first, then nods, then tilts. */
export interface Head {
  /** Positive turns to the left. */
  yaw?: number;
  /** Positive looks up. */
  pitch?: number;
  /** Positive tilts toward the right shoulder. */
  roll?: number;
}

/** Writes [w, x, y, z], which takes the head's axes to the scene's. Allocates nothing. */
export function writeOrientation(out: Float64Array, { yaw = 0, pitch = 0, roll = 0 }: Head): void {
  if (!(Number.isFinite(yaw) && Number.isFinite(pitch) && Number.isFinite(roll))) {
    const [name, value] = Object.entries({ yaw, pitch, roll }).filter(([, angle]) => !Number.isFinite(angle))[0];
    const shown = typeof value === "string" ? `"${value}"` : value;
    throw new InputError(`The head's ${name} is ${shown}, but must be a finite number of degrees.`);
  }
  const half = RADIANS_PER_DEGREE / 2;
  const cosZ = Math.cos(half * yaw);
  const sinZ = Math.sin(half * yaw);
  // A positive turn about y, which points left, would look down.
  const cosY = Math.cos(half * pitch);
  const sinY = -Math.sin(half * pitch);
  const cosX = Math.cos(half * roll);
  const sinX = Math.sin(half * roll);
  out[0] = cosZ * cosY * cosX + sinZ * sinY * sinX;
  out[1] = cosZ * cosY * sinX - sinZ * sinY * cosX;
  out[2] = cosZ * sinY * cosX + sinZ * cosY * sinX;
  out[3] = sinZ * cosY * cosX - cosZ * sinY * sinX;
}

/** Writes a direction of the scene as the head sees it. */
export function writeSeenFrom(out: Float64Array, orientation: Float64Array, direction: ArrayLike<number>): void {
  const w = orientation[0];
  const x = -orientation[1];
  const y = -orientation[2];
  const z = -orientation[3];
  const crossX = 2 * (y * direction[2] - z * direction[1]);
  const crossY = 2 * (z * direction[0] - x * direction[2]);
  const crossZ = 2 * (x * direction[1] - y * direction[0]);
  out[0] = direction[0] + w * crossX + y * crossZ - z * crossY;
  out[1] = direction[1] + w * crossY + z * crossX - x * crossZ;
  out[2] = direction[2] + w * crossZ + x * crossY - y * crossX;
}

/** Quaternions this close, about 0.01°, are the same orientation. */
const SETTLED = 1e-4;

/** Moves `orientation` about `share` of the way to `target`, the short way round. False if it was there already. */
export function approach(orientation: Float64Array, target: Float64Array, share: number): boolean {
  let cosine = 0;
  for (let part = 0; part < 4; part++) cosine += orientation[part] * target[part];
  if (1 - cosine * cosine < SETTLED ** 2) return false;
  let energy = 0;
  for (let part = 0; part < 4; part++) {
    orientation[part] += share * ((cosine < 0 ? -target[part] : target[part]) - orientation[part]);
    energy += orientation[part] ** 2;
  }
  for (let part = 0; part < 4; part++) orientation[part] /= Math.sqrt(energy);
  return true;
}
