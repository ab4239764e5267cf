import { InputError } from "../input-error.js";

/** `name` is in plain words, so that the message suits a flag and a setting alike. */
export function checkRange(name: string, value: number, lowest: number, highest: number, unit = ""): void {
  if (typeof value === "number" && value >= lowest && value <= highest) return;
  throw new InputError(`The ${name} is ${value}, but must be from ${lowest} to ${highest}${unit}.`);
}

export function checkWholeRange(name: string, value: number, lowest: number, highest: number, unit = ""): void {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return;
  throw new InputError(`The ${name} is ${value}, but must be a whole number from ${lowest} to ${highest}${unit}.`);
}
