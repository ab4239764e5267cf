/** The making of a stage, in parts that are each short. A live stream lets audio through at every `yield`. */
export type Building<Result> = Generator<void, Result>;

export function builtAtOnce<Result>(building: Building<Result>): Result {
  let part = building.next();
  while (!part.done) part = building.next();
  return part.value;
}
