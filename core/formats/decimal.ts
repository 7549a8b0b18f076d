import { type Bytes, type Int, scratch } from "../base/portable.ts";

const BLANK = 32;
const PLUS = 43;
const MINUS = 45;
/** Up to these, digits and powers of ten are exact in a double, and their product or quotient is rounded once. */
const MAX_DIGITS = 15;
const MAX_POWER = 22;
const NO_EXPONENT = 1_000_000;

const POWERS_OF_TEN = scratch(MAX_POWER + 1);
for (let power = 0; power <= MAX_POWER; power++) POWERS_OF_TEN[power] = power > 0 ? 10 * POWERS_OF_TEN[power - 1] : 1;

function exponent(bytes: Bytes, from: Int, end: Int): Int {
  const letter = bytes[from] | 32;
  let at = from + 1;
  const isNegative = bytes[at] === MINUS;
  if (isNegative || bytes[at] === PLUS) at++;
  if ((letter !== 100 && letter !== 101) || at >= end) return NO_EXPONENT;
  let value = 0;
  for (; at < end; at++) {
    const byte: Int = bytes[at];
    if (byte < 48 || byte > 57) return NO_EXPONENT;
    if (value < 10_000) value = value * 10 + (byte - 48);
  }
  return isNegative ? -value : value;
}

/**
 * The number in `bytes[from..to)`, with a `D` or `E` exponent. NaN when they are blank or hold anything else, and
 * infinite for a number that this cannot round correctly.
 */
export function parseNumber(bytes: Bytes, from: Int, to: Int): number {
  let at = from;
  let end = to;
  while (at < end && bytes[at] === BLANK) at++;
  while (end > at && bytes[end - 1] === BLANK) end--;
  if (at >= end) return Number.NaN;
  const isNegative = bytes[at] === MINUS;
  if (isNegative || bytes[at] === PLUS) at++;
  let mantissa = 0.0;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const byte: Int = bytes[at];
    if (byte >= 48 && byte <= 57) {
      mantissa = mantissa * 10 + (byte - 48);
      digits++;
    } else if (byte === 46 && point < 0) point = digits;
    else break;
  }
  const stated = at < end ? exponent(bytes, at, end) : 0;
  if (digits === 0 || stated === NO_EXPONENT) return Number.NaN;
  const power = (point < 0 ? 0 : point - digits) + stated;
  if (digits > MAX_DIGITS || power > MAX_POWER || power < -MAX_POWER) return Number.POSITIVE_INFINITY;
  const value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  return isNegative ? -value : value;
}
