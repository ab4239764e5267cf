// A frame makes hundreds of short kernel calls, and checking and passing their operands costs a third as much as the
// kernels do. So a fixed chain of calls is written down once, and then runs inside WebAssembly.

import type { Matrices, Reals } from "../view.js";
import type { Workspace } from "../workspace.js";
import type { Heap } from "./heap.js";
import type { Kernels } from "./instance.js";

type Key = Matrices | Reals | object | number | boolean | undefined;

/** The calls for one set of arguments. */
interface Take {
  readonly second: Key;
  readonly third: Key;
  readonly start: number;
  readonly end: number;
  /** Another with the same first argument. */
  readonly next: Take | undefined;
}

/** The kernels read this many words of a call, whatever its length. */
const READ_WORDS = 6;

/**
 * Gives a function that has the effect of `chain`. The chain itself runs only once for each set of arguments, of which
 * there should be few. So it may only call kernels, and do so alike each time: a number that changes goes into a
 * `Scalar`.
 */
export function recorded<Args extends [Key?, Key?, Key?]>(
  { heap }: Workspace,
  chain: (...args: Args) => void,
): (...args: Args) => void {
  const takes = new Map<Key, Take>();
  const record = (first: Key, second: Key, third: Key): Take => {
    const words = callsOf(heap, () => chain(...([first, second, third] as Key[] as Args)));
    const start = heap.allocate(4 * (words.length + READ_WORDS));
    heap.integers.set(words, start / 4);
    const take = { second, third, start, end: start + 4 * words.length, next: takes.get(first) };
    takes.set(first, take);
    return take;
  };
  const play = (first: Key, second: Key, third: Key): void => {
    let take = takes.get(first);
    while (take && (take.second !== second || take.third !== third)) take = take.next;
    take ??= record(first, second, third);
    heap.kernels.replay(take.start, take.end);
  };
  return play as unknown as (...args: Args) => void;
}

/** As `../assembly/replay.ts` reads them. */
function callsOf(heap: Heap, work: () => void): number[] {
  const { kernels, calls: outer } = heap;
  const calls: number[] = [];
  heap.calls = calls;
  heap.kernels = outer ? kernels : scribeOf(heap);
  try {
    work();
    return calls;
  } finally {
    heap.calls = outer;
    heap.kernels = kernels;
  }
}

const scribes = new WeakMap<Heap, Kernels>();

/** Kernels that only add their calls to those of the heap. */
function scribeOf(heap: Heap): Kernels {
  const known = scribes.get(heap);
  if (known) return known;
  const { table } = heap.kernels;
  const entries = Object.entries(heap.kernels).filter(([, each]) => typeof each === "function");
  if (table.length <= entries.length) table.grow(entries.length);
  const writers = entries.map(([name, kernel], index) => {
    table.set(index + 1, kernel);
    return [name, (...args: number[]) => heap.calls?.push(index + 1, args.length, ...args)];
  });
  const scribe = { ...heap.kernels, ...Object.fromEntries(writers) };
  scribes.set(heap, scribe);
  return scribe;
}
