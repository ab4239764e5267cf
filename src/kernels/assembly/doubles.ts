// Runs of float64, for the few sums whose range or precision is beyond single precision. Counts may be odd.

/** Σ a b */
export function dotDoubles(a: i32, b: i32, count: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let at = 0;
  for (; at + 32 <= 8 * count; at += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    second = f64x2.add(second, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  first = f64x2.add(first, second);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (; at < 8 * count; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}

/** a += intoA b and b += intoB a, both from what they held before. */
export function mixDoubles(a: i32, b: i32, count: i32, intoA: f64, intoB: f64): void {
  const byA = f64x2.splat(intoA);
  const byB = f64x2.splat(intoB);
  let at = 0;
  for (; at + 16 <= 8 * count; at += 16) {
    const left = v128.load(a + at);
    const right = v128.load(b + at);
    v128.store(a + at, f64x2.add(left, f64x2.mul(byA, right)));
    v128.store(b + at, f64x2.add(right, f64x2.mul(byB, left)));
  }
  if (at === 8 * count) return;
  const last = load<f64>(a + at);
  store<f64>(a + at, last + intoA * load<f64>(b + at));
  store<f64>(b + at, load<f64>(b + at) + intoB * last);
}
