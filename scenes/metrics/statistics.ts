/** Ratios are held within this many dB of 1, so that a perfect or a silent encoding still gives a number. */
const LIMIT_DB = 100;

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value * value)));
}

export function innerProduct(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

/** Of two energies, in dB. Nothing over nothing is the lowest. */
export function ratioDb(above: number, below: number): number {
  if (above <= 0) return -LIMIT_DB;
  return Math.max(-LIMIT_DB, Math.min(LIMIT_DB, 10 * Math.log10(above / Math.max(0, below))));
}
