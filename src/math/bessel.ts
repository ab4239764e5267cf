/** j₀(x) to j_order(x) for x > 0. Upward recurrence is unstable past n = x, so there the ratios come from above. */
export function sphericalBesselJ(
  order: number,
  x: number,
  values: Float64Array = new Float64Array(order + 1),
): Float64Array {
  const lastStable = Math.min(order, Math.floor(x));
  let below = Math.cos(x) / x;
  values[0] = Math.sin(x) / x;
  for (let n = 1; n <= lastStable; n++) {
    values[n] = ((2 * n - 1) / x) * values[n - 1] - below;
    below = values[n - 1];
  }
  if (lastStable === order) return values;

  // The continued fraction for j_n / j_(n−1), started far enough above `order` to have converged by then.
  let ratio = 0;
  for (let n = order + 16 + Math.ceil(8 * Math.cbrt(x)); n > lastStable; n--) {
    ratio = x / (2 * n + 1 - x * ratio);
    if (n <= order) values[n] = ratio;
  }
  for (let n = lastStable + 1; n <= order; n++) values[n] *= values[n - 1];
  return values;
}

/** y₀(x) to y_order(x) for x > 0. They grow like (2n − 1)!! / xⁿ⁺¹, so keep the order near x. */
export function sphericalBesselY(
  order: number,
  x: number,
  values: Float64Array = new Float64Array(order + 1),
): Float64Array {
  let below = Math.sin(x) / x;
  values[0] = -Math.cos(x) / x;
  for (let n = 1; n <= order; n++) {
    values[n] = ((2 * n - 1) / x) * values[n - 1] - below;
    below = values[n - 1];
  }
  return values;
}

/** The derivative at x of order n, from either kind's values at x up to order n + 1 (DLMF 10.51.2). */
export function sphericalBesselSlope(values: Float64Array, n: number, x: number): number {
  return (n / x) * values[n] - values[n + 1];
}
