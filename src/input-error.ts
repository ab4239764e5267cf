/** A fault in what the user gave: a file, an option or an array. Its message names the cause and the way out. */
export class InputError extends Error {
  override readonly name = "InputError";
}
