// The fields of plain RINEX: F14.3, a loss-of-lock digit and a signal-strength digit.
import { fieldDivisor, fieldSlot, lli, setValue } from "./fields";
import { numberAt } from "./numbers";
import { BLANK, isDigit, MINUS, sixteenAt, text } from "./text";

const FIELD_BYTES = 16;
const VALUE_BYTES = 14;
const POINT_COLUMN = 10;

/** The thousandths in a field, 0 when it is blank, and NaN when it is anything else. */
function thousandths(from: i32): f64 {
  const bytes = sixteenAt(from);
  const blanks = ctz(~i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(32))));
  if (blanks >= VALUE_BYTES) return 0;
  const minus = i32(text[from + blanks] === MINUS);
  const digits = i8x16.sub(bytes, i8x16.splat(48));
  const areDigits = i8x16.le_u(digits, i8x16.splat(9));
  const expected = (1 << VALUE_BYTES) - (1 << (blanks + minus));
  if (text[from + POINT_COLUMN] !== 46 || (expected & ~(1 << POINT_COLUMN) & ~i8x16.bitmask(areDigits)) !== 0)
    return f64.NaN;
  // The thirteen digits without the point, and zeros for all else, are summed in pairs and then in fours.
  const packed = i8x16.shuffle(
    v128.and(digits, areDigits),
    i8x16.splat(0),
    16,
    16,
    16,
    0,
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    11,
    12,
    13,
  );
  const pairs = i16x8.shr_u(i16x8.mul(packed, i16x8.splat(2561)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10064));
  const high = i32x4.extract_lane(fours, 0) * 10_000 + i32x4.extract_lane(fours, 1);
  const low = i32x4.extract_lane(fours, 2) * 10_000 + i32x4.extract_lane(fours, 3);
  return (f64(high) * 1e8 + f64(low)) * f64(1 - 2 * minus);
}

/**
 * Reads `count` fields from `from` on, of a line whose content ends at `end`, into the record that starts at `start`.
 * `field` is the first one's place among all layouts' fields. False when the line does not fit them.
 */
export function decodePlain(from: i32, end: i32, field: i32, count: i32, start: i32, areCycleCounts: bool): bool {
  if (end > from + count * FIELD_BYTES) return false;
  for (let at = from, own = field; at < end; at += FIELD_BYTES, own++) {
    if (fieldSlot[own] < 0) continue;
    let value = at + VALUE_BYTES <= end ? thousandths(at) : f64.NaN;
    if (Number.isNaN(value)) {
      // Other decimals mean displaced columns, except in a zero and in the cycle counts of slip records.
      const loose = numberAt(at, min(at + VALUE_BYTES, end));
      if (loose !== 0 && (!areCycleCounts || Number.isNaN(loose))) return false;
      value = loose * 1000;
    }
    const indicator: i32 = at + VALUE_BYTES < end ? text[at + VALUE_BYTES] : BLANK;
    if (indicator !== BLANK && !isDigit(indicator)) return false;
    setValue(start + fieldSlot[own], value, fieldDivisor[own]);
    lli[start + fieldSlot[own]] |= u8(indicator & 15);
  }
  return true;
}
