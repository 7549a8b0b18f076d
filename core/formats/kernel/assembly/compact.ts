// Y. Hatanaka (2008), A compression format and tools for GNSS observation data, Bull. Geogr. Surv. Inst. 55, 21-30.
import { Bytes, Column, Ints } from "../../../base/assembly/portable";
import { clearValues, fieldDivisor, fieldSlot, lli, setValue } from "./fields";
import { BLANK, contentEnd, cursor, isDigit, MINUS, nextLineFeed, sixteenAt, text } from "./text";

const MAX_ORDER = 5;
const AMPERSAND = 38;
/** More thousandths than F14.3 holds. */
const OVERFLOW: i64 = 10_000_000_000_000;
const MAX_DIGITS = 17;
const EACH_BYTE: u64 = u64(0x01010101) * 0x100000001;

/** One record of the epoch: its fields (0 to pass it over), where its layout and its arcs start, and its values. */
@unmanaged
class Record {
  fields: i32 = 0;
  layout: i32 = 0;
  arcs: i32 = 0;
  start: i32 = 0;
  width: i32 = 0;
}

declare const records: Ints;
/** Per satellite, 64 bytes with its last epoch and that epoch's fields, then an `Arc` per field. */
declare const arcs: Bytes;

/** The differencing state of one field. It starts with the value and its differences, in thousandths. */
@unmanaged
class Arc {
  @inline
  get differences(): Column<i64> {
    return changetype<Column<i64>>(this);
  }

  /** The order that the arc has reached, or −1 when there is no arc; its greatest order; its loss-of-lock digit. */
  @inline
  get state(): Ints {
    return changetype<Ints>(changetype<usize>(this) + 8 * (MAX_ORDER + 1));
  }
}
const ORDER = 0;
const GREATEST_ORDER = 1;
const INDICATOR = 2;

function arcOf(record: Record, field: i32): Arc {
  return changetype<Arc>(arcs.from(record.arcs + 64 * (field + 1)));
}

/** A satellite that the epoch before did not have starts afresh. */
function continueArcs(record: Record, epochNumber: i32): void {
  const head = changetype<Ints>(arcs.from(record.arcs));
  if (head[0] !== epochNumber - 1 || head[1] !== record.fields) {
    for (let field = 0; field < record.fields; field++) {
      arcOf(record, field).state[ORDER] = -1;
      arcOf(record, field).state[INDICATOR] = 0;
    }
  }
  head[0] = epochNumber;
  head[1] = record.fields;
}

/** Eight bytes less the code of 0, so that a digit is its value. */
function digitsOf(word: u64): u64 {
  return word ^ (48 * EACH_BYTE);
}

/** How many bytes at the start of such a word are digits. */
function leadingDigits(digits: u64): i32 {
  return i32(ctz((digits | (digits + 118 * EACH_BYTE)) & (128 * EACH_BYTE))) >> 3;
}

/** The number of eight digits, without a loop. */
function eightDigits(digits: u64): i64 {
  const pairs = (digits * 2561) >> 8;
  const fours = ((pairs & (u64(0x00ff00ff) * 0x100000001)) * 6553601) >> 16;
  return ((fours & (u64(0xffff) * 0x100000001)) * 42949672960001) >> 32;
}

/** Fields apart by one blank. Returns where the flags start, or −1 when the line is unsound. */
function decodeFields(record: Record, start: i32, end: i32): i32 {
  const slots = fieldSlot.from(record.layout);
  const divisors = fieldDivisor.from(record.layout);
  const bytes = text;
  const first = changetype<usize>(arcOf(record, 0));
  let at = start;
  for (let field = 0, fields = record.fields; field < fields; field++, at++) {
    const arc = changetype<Arc>(first + 64 * field);
    if (at >= end || bytes[at] === BLANK) {
      arc.state[ORDER] = -1;
      continue;
    }
    if (slots[field] < 0) {
      at += ctz(0x10000 | i8x16.bitmask(i8x16.le_u(sixteenAt(at), i8x16.splat(32))));
      while (bytes[at] > 32) at++;
      continue;
    }
    let order = arc.state[ORDER];
    if (bytes[at + 1] === AMPERSAND) {
      if (u32(i32(bytes[at]) - 48) > u32(MAX_ORDER)) return -1;
      arc.state[GREATEST_ORDER] = i32(bytes[at]) - 48;
      order = 0;
      at += 2;
    } else if (order < 0) return -1;
    else if (order < arc.state[GREATEST_ORDER]) order++;
    arc.state[ORDER] = order;

    // Signs are as good as random, and a branch on them is mispredicted half the time.
    const minus = i32(bytes[at] === MINUS);
    at += minus;
    const word = digitsOf(load<u64>(changetype<usize>(bytes.from(at))));
    let digits = leadingDigits(word);
    let value = eightDigits(word << u64(64 - 8 * digits));
    if (digits === 8) {
      value = 0;
      for (digits = 0; isDigit(bytes[at + digits]); digits++) value = value * 10 + (i32(bytes[at + digits]) - 48);
    }
    at += digits;
    if (digits === 0 || digits > MAX_DIGITS || (bytes[at] !== BLANK && at < end)) return -1;
    value *= 1 - 2 * minus;
    arc.differences[order] = value;
    for (let level = order - 1; level >= 0; level--) {
      value += arc.differences[level];
      arc.differences[level] = value;
    }
    if (abs(value) >= OVERFLOW) return -1;
    setValue(record.start + slots[field], f64(value), divisors[field]);
  }
  return at;
}

/** The changes of the flags. In Compact RINEX 1, a missing value also ends its flag. */
function decodeFlags(record: Record, from: i32, end: i32, isVersion1: bool): bool {
  const fields = record.fields;
  for (let at = from; at < end; at++) {
    const byte: i32 = text[at];
    if (byte === BLANK) continue;
    const column = at - from;
    if (column >= 2 * fields || (byte !== AMPERSAND && !isDigit(byte))) return false;
    if ((column & 1) === 0) arcOf(record, column >> 1).state[INDICATOR] = byte === AMPERSAND ? 0 : byte - 48;
  }
  const first = changetype<usize>(arcOf(record, 0));
  for (let field = 0; field < fields; field++) {
    const state = changetype<Arc>(first + 64 * field).state;
    if (state[INDICATOR] === 0) continue;
    const slot = fieldSlot[record.layout + field];
    if (state[ORDER] < 0 && isVersion1) state[INDICATOR] = 0;
    else if (slot >= 0) lli[record.start + slot] |= u8(state[INDICATOR]);
  }
  return true;
}

/**
 * Decodes an epoch's records from `first` on, as far as the `size` bytes of text hold whole lines. With `isLast`, the
 * file ends where the text does. False when the last line that it took is unsound.
 */
export function decodeRecords(
  first: i32,
  count: i32,
  epochNumber: i32,
  size: i32,
  isLast: bool,
  isVersion1: bool,
): bool {
  cursor[0] = 0;
  cursor[1] = 0;
  for (let index = first; index < count && cursor[0] < size; index++) {
    const record = changetype<Record>(changetype<usize>(records) + index * offsetof<Record>());
    const start = cursor[0];
    const lineFeed = nextLineFeed(start);
    if (lineFeed === size && !isLast) break;
    cursor[0] = lineFeed + 1;
    cursor[1] += 1;
    if (record.fields === 0) continue;
    clearValues(record.start, record.width);
    continueArcs(record, epochNumber);
    const end = contentEnd(start, lineFeed);
    const flags = decodeFields(record, start, end);
    // Without a line break, only the start of the flags shows that the last number is whole.
    if (flags < 0 || (flags > end && lineFeed === size) || !decodeFlags(record, flags, end, isVersion1)) return false;
  }
  return true;
}
