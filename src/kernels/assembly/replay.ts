/**
 * Makes the calls between two addresses. Each is the kernel's place in the module's table, the number of its arguments,
 * and those, all as integers.
 */
export function replay(first: i32, end: i32): void {
  for (let at = first; at < end; at += 8 + 4 * word(at, 1)) {
    const kernel = word(at, 0);
    const count = word(at, 1);
    const a = word(at, 2);
    const b = word(at, 3);
    const c = word(at, 4);
    const d = word(at, 5);
    if (count === 4) call_indirect<void>(kernel, a, b, c, d);
    else if (count === 3) call_indirect<void>(kernel, a, b, c);
    else if (count === 2) call_indirect<void>(kernel, a, b);
    else if (count === 1) call_indirect<void>(kernel, a);
    else if (count === 5) call_indirect<void>(kernel, a, b, c, d, word(at, 6));
    else if (count === 6) call_indirect<void>(kernel, a, b, c, d, word(at, 6), word(at, 7));
    else call_indirect<void>(kernel, a, b, c, d, word(at, 6), word(at, 7), word(at, 8));
  }
}

function word(at: i32, index: i32): i32 {
  return load<i32>(at + 4 * index);
}
