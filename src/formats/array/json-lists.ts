import { InputError } from "../../input-error.js";
import { mayBeAngles } from "./coordinates.js";

const ADVICE = 'Write each microphone as { "x": 0.05, "y": 0, "z": 0 }, or with "azimuth", "elevation" and "radius".';

/** A file that is a bare list holds the microphones; or, as three long lists, the x, the y and the z of them all. */
export function microphonesIn(list: readonly unknown[], label: string): readonly unknown[] {
  if (list.length !== 3 || !list.every(Array.isArray)) return list;
  const [xs] = list;
  if (xs.length < 3 || list.some(({ length }) => length !== xs.length)) return list;
  if (xs.length > 3) return xs.map((_, at) => list.map((axis) => axis[at]));
  throw new InputError(`${label}: its three lists may be microphones, or their x, y and z.\n${ADVICE}`);
}

/** A microphone that is only a list of numbers is its position. */
export function withPositionsNamed(microphones: readonly unknown[], label: string): unknown[] {
  const lists = microphones.filter(Array.isArray);
  if (mayBeAngles([0, 1, 2].map((axis) => lists.map((list) => list[axis])))) {
    throw new InputError(`${label}: one number is the same in every list, so the others may be angles.\n${ADVICE}`);
  }
  return microphones.map((microphone) => (Array.isArray(microphone) ? { position: microphone } : microphone));
}
