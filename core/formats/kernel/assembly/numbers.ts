// The numbers in a line of text.
import { Doubles } from "../../../base/assembly/portable";
import { parseNumber, timesPowerOfTen } from "../../decimal";
import { isDigit, sixteenAt, text } from "./text";

export const MINUS = 45;
export const POINT = 46;
const PLUS = 43;
const LOWER_D = 100;

/** What a routine has read. */
export declare const numbers: Doubles;
/** For the few that `parseNumber` cannot round. */
declare function exactNumber(from: i32, to: i32): f64;

/** How many of the sixteen bytes from `at` on are blanks before any other. */
export function leadingBlanks(at: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(sixteenAt(at), i8x16.splat(32))));
}

/** The number of sixteen digits, the first of them 0, from their values. They are summed in pairs and then in fours. */
export function sixteenDigits(digits: v128): f64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(2561)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10064));
  const high = i32x4.extract_lane(fours, 0) * 10_000 + i32x4.extract_lane(fours, 1);
  const low = i32x4.extract_lane(fours, 2) * 10_000 + i32x4.extract_lane(fours, 3);
  return f64(high) * 1e8 + f64(low);
}

/** Whether four bytes are a `D` or `E`, a sign and two digits. */
function isExponent(at: i32): bool {
  const sign: i32 = text[at + 1];
  const hasLetter = (i32(text[at]) | 33) === (LOWER_D | 1);
  return hasLetter && (sign === MINUS || sign === PLUS) && isDigit(text[at + 2]) && isDigit(text[at + 3]);
}

/** As `Lines.number`. Those with a point and up to 15 digits are read without a branch on their length or sign. */
export function numberAt(from: i32, to: i32): f64 {
  const signAt = from + leadingBlanks(from);
  const minus = i32(text[signAt] === MINUS);
  const at = signAt + minus;
  const digits = i8x16.sub(sixteenAt(at), i8x16.splat(48));
  const others = ~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9)));
  const point = ctz(others);
  const length = min(to - at, ctz(others & (others - 1)));
  const end = at + length;
  const hasExponent = end + 4 === to && isExponent(end);
  let value = f64.POSITIVE_INFINITY;
  if (text[at + point] === POINT && point < length && length > 1 && length <= 16 && (end === to || hasExponent)) {
    // Lanes before the first digit get negative places, which give zeros.
    const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const places = i8x16.add(lanes, i8x16.splat(i8(length - 17)));
    const mantissa = sixteenDigits(
      i8x16.swizzle(digits, i8x16.sub(places, i8x16.ge_s(places, i8x16.splat(i8(point))))),
    );
    const stated = hasExponent ? (44 - i32(text[end + 1])) * (10 * i32(text[end + 2]) + i32(text[end + 3]) - 528) : 0;
    value = timesPowerOfTen(mantissa * f64(1 - 2 * minus), stated + point + 1 - length);
  } else value = parseNumber(text, from, to);
  return value === f64.POSITIVE_INFINITY ? exactNumber(from, to) : value;
}
