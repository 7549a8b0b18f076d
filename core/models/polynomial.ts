import type { Doubles, Int } from "../base/portable.ts";

/**
 * Replaces `values[offset + i]`, the values at `nodes[i]`, by the coefficients of the polynomial through them, constant
 * first (Björck and Pereyra 1970).
 */
export function toPolynomial(nodes: Doubles, count: Int, values: Doubles, offset: Int): void {
  for (let k = 1; k < count; k++) {
    for (let i = count - 1; i >= k; i--) {
      values[offset + i] = (values[offset + i] - values[offset + i - 1]) / (nodes[i] - nodes[i - k]);
    }
  }
  for (let k = count - 2; k >= 0; k--) {
    for (let i = k; i < count - 1; i++) values[offset + i] -= nodes[k] * values[offset + i + 1];
  }
}

export function polynomialValue(
  coefficients: Doubles,
  at: number,
  offset: Int = 0,
  count: Int = coefficients.length,
): number {
  let value = 0.0;
  for (let k = count - 1; k >= 0; k--) value = value * at + coefficients[offset + k];
  return value;
}
