import { type Unit, unitNamed } from "./units.js";

export interface Quantity {
  readonly value: number;
  readonly unit?: Unit;
}

/** Longer than any number that a program prints. */
const LONGEST_NUMBER = 64;

/** Reads "0.042", "−4,2e-2", "42 mm" or "45°"; anything else is undefined. */
export function quantityOf(text: string): Quantity | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const plain = text.normalize("NFKC").replace(/[−–‐]/g, "-").trim();
  const [, digits, suffix] = /^'?([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(\D*)$/i.exec(plain) ?? [];
  if (digits === undefined || digits.endsWith(",")) return undefined;
  const value = Number(digits.replace(",", ".")) + 0;
  const unit = unitNamed(suffix);
  return Number.isFinite(value) && (unit !== undefined || suffix === "") ? { value, unit } : undefined;
}

export function isQuantity(text: string): boolean {
  return quantityOf(text) !== undefined;
}

/** A number whose comma may as well mark thousands: no other comma proves it decimal, or a point proves it not. */
export function doubtfulComma(numbers: readonly string[]): string | undefined {
  const withComma = numbers.filter((number) => number.includes(","));
  // 5,000 mm and more is beyond any array.
  const likeThousands = withComma.filter((number) => /^\D?[1-4],\d{3}(?!\d)/.test(number));
  const hasPoints = numbers.some((number) => number.includes("."));
  return hasPoints || likeThousands.length === withComma.length ? likeThousands[0] : undefined;
}
