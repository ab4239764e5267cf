/** The Legendre polynomials P₀(x) to P_order(x), by Bonnet's recurrence. */
export function legendrePolynomials(order: number, x: number): Float64Array {
  const values = new Float64Array(order + 1);
  let below = 0;
  values[0] = 1;
  for (let n = 1; n <= order; n++) {
    values[n] = ((2 * n - 1) * x * values[n - 1] - (n - 1) * below) / n;
    below = values[n - 1];
  }
  return values;
}
