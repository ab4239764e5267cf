// Where each measurement's source was, as the array saw it.
import { InputError } from "../../input-error.js";
import { directionOf, dot, norm, normalise, RADIANS_PER_DEGREE, type Vector } from "../../math/direction.js";
import type { SofaFile, Variable } from "./file.js";

/** The first `wanted` of `count` measurements: from the listener to the source, on the listener's own axes. */
export function sourcesOf(file: SofaFile, wanted: number, count: number): Vector[] {
  const read = (variable: Variable | undefined, absent: Vector, typed = variable): ((index: number) => Vector) => {
    if (!variable || !typed) return () => absent;
    const vectors = vectorsOf(variable, typed, count, file.label);
    return (index) => vectors[index % vectors.length];
  };
  const [view, up] = [file.find("ListenerView"), file.find("ListenerUp")];
  const sourceAt = read(file.get("SourcePosition"), [0, 0, 0]);
  const listenerAt = read(file.find("ListenerPosition"), [0, 0, 0]);
  const viewAt = read(view, [1, 0, 0]);
  const upAt = read(up, [0, 0, 1], up && view && takesTypeOfView(up) ? view : up);

  return Array.from({ length: wanted }, (_, index) => {
    const [source, listener] = [sourceAt(index), listenerAt(index)];
    const offset: Vector = [source[0] - listener[0], source[1] - listener[1], source[2] - listener[2]];
    const front = normalise(viewAt(index));
    const left = normalise(cross(upAt(index), front));
    if (!(norm(left) > 0)) {
      throw new InputError(
        `${file.label}: ListenerView and ListenerUp of measurement ${index + 1} do not say how the array is turned. ` +
          "Give two different directions, such as [1, 0, 0] and [0, 0, 1].",
      );
    }
    return [dot(offset, front), dot(offset, left), dot(offset, cross(front, left))];
  });
}

/** Where the file says that its receivers are; none if it gives no single place for each. */
export function receiversOf(file: SofaFile, count: number): Vector[] {
  const variable = file.find("ReceiverPosition");
  const [rows, columns, moments = 1] = variable?.shape ?? [];
  if (!variable || rows !== count || columns !== 3 || moments !== 1) return [];
  return vectorsOf({ ...variable, shape: [rows, columns] }, variable, count, file.label);
}

/** AES69 gives ListenerUp the view's type. Many files keep the Cartesian default even so, which would mean "front". */
function takesTypeOfView(up: Variable): boolean {
  const [x, y] = up.values();
  return up.text("Type") === "" && (x !== 0 || y !== 0);
}

/** `typed` is the variable whose attributes say what the numbers mean. */
function vectorsOf(variable: Variable, typed: Variable, count: number, label: string): Vector[] {
  const { name, shape } = variable;
  const values = variable.values();
  if (shape.at(-1) !== 3 || (values.length !== 3 && values.length !== 3 * count)) {
    throw new InputError(`${label}: ${name} is ${shape.join(" × ")}, but must be 1 × 3 or ${count} × 3.`);
  }
  const units = typed.text("Units");
  const type = typed.text("Type") || (/^(deg|rad)/.test(units) ? "spherical" : "cartesian");
  if (type !== "spherical" && type !== "cartesian") {
    throw new InputError(`${label}: ${name} has the type "${type}". Export it as spherical or cartesian.`);
  }
  const degrees = units.startsWith("rad") ? 1 / RADIANS_PER_DEGREE : 1;
  return Array.from({ length: values.length / 3 }, (_, index) => {
    const [first, second, third] = values.subarray(3 * index);
    if (type === "cartesian") return [first, second, third];
    const [x, y, z] = directionOf({ azimuth: first * degrees, elevation: second * degrees });
    // Simulations state a plane wave with a distance of 0.
    const distance = third || 1;
    return [x * distance, y * distance, z * distance];
  });
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}
