// The data records of a RINEX clock file, for core/formats/product/clock-records.ts.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { parseNumber } from "../../decimal";
import { numberAt } from "./numbers";
import { BLANK, contentEnd, cursor, isDigit, nextLineFeed, sixteenAt, text } from "./text";

const EPOCH_WIDTH = 26;
const AS = 0x5341;
const AR = 0x5241;

/** Each is about the line at the cursor. A clock is −1 when its name is unreadable. */
declare function otherRecord(): void;
declare function unreadableValue(): void;
declare function clockOf(epochColumn: i32): i32;
/** With 1 for a repeated clock, 0 for an unreadable name or epoch. */
declare function skipRecord(isRepeat: i32): void;
/** NaN for a date that does not exist. */
declare function epochS(year: f64, month: f64, day: f64, hour: f64, minute: f64, second: f64): f64;

/** Per clock: 16 bytes that start with its records' kind and name, its latest epoch, and the clock that followed it. */
declare const clockName: Bytes;
declare const clockLatestS: Doubles;
declare const clockSuccessor: Ints;
/** Per record, in the file's order. */
declare const recordClock: Ints;
declare const recordTimeS: Doubles;
declare const recordValueS: Doubles;
/** The same, clock by clock, and where each clock's records end. */
declare const sortedTimeS: Doubles;
declare const sortedValueS: Doubles;
declare const clockEnd: Ints;

function isSame(a: v128, b: v128, bytes: i32): bool {
  return ctz(~i8x16.bitmask(i8x16.eq(a, b))) >= bytes;
}

/** Writers differ by a column or two. A value without its whole exponent has been cut, and is not taken. */
function firstValue(start: i32, column: i32, end: i32): f64 {
  let from = start + column;
  while (from < end && text[from] === BLANK) from++;
  let to = from;
  while (to < end && text[to] !== BLANK) to++;
  if (to === end && text[to - 4] < 65 && text[to - 5] < 65) return f64.NaN;
  return numberAt(from, to);
}

function readEpoch(at: i32): f64 {
  const date = text.from(at);
  return epochS(
    parseNumber(date, 0, 4),
    parseNumber(date, 4, 7),
    parseNumber(date, 7, 10),
    parseNumber(date, 10, 13),
    parseNumber(date, 13, 16),
    parseNumber(date, 16, EPOCH_WIDTH),
  );
}

/** Clocks come in the same order at every epoch, which saves looking them up. */
function findClock(start: i32, epochColumn: i32, before: i32): i32 {
  const guess = before < 0 ? -1 : clockSuccessor[before] - 1;
  if (guess >= 0 && isSame(sixteenAt(start), v128.load(changetype<usize>(clockName.from(16 * guess))), epochColumn))
    return guess;
  const clock = clockOf(epochColumn);
  if (clock < 0) return clock;
  v128.store(changetype<usize>(clockName.from(16 * clock)), sixteenAt(start));
  if (before >= 0) clockSuccessor[before] = clock + 1;
  return clock;
}

/**
 * Reads the whole lines among `size` bytes of text, and stops before one of over `maxLineBytes`. With `isLast`, the file
 * ends where the text does. Returns the records that it keeps; the cursor's third entry counts the receivers' that it does not,
 * and its fourth becomes 1 once a clock has stepped back in time.
 */
export function readClockLines(size: i32, isLast: bool, maxLineBytes: i32, keepsReceivers: bool): i32 {
  let count = 0;
  let before = -1;
  let epochAt = -1;
  let timeS = f64.NaN;
  cursor.clear(3);
  for (let lineFeed = 0; cursor[0] < size; cursor[0] = lineFeed + 1, cursor[1] += 1) {
    const start = cursor[0];
    lineFeed = nextLineFeed(start);
    if ((lineFeed === size && !isLast) || lineFeed - start > maxLineBytes) break;
    const end = contentEnd(start, lineFeed);
    const kind = i32(load<u16>(changetype<usize>(text.from(start)))) & ~0x2020;
    if (kind !== AS && !(kind === AR && keepsReceivers)) {
      if (kind === AR) cursor[2] += 1;
      else otherRecord();
      continue;
    }
    // Version 3.04 widens names from 4 to 9 columns, but files do not always follow their version.
    const epochColumn = isDigit(text[start + 15]) && isDigit(text[start + 16]) ? 13 : 8;
    const valueS = firstValue(start, epochColumn + EPOCH_WIDTH + 3, end);
    if (Number.isNaN(valueS)) {
      unreadableValue();
      continue;
    }
    const at = start + epochColumn;
    const rest = EPOCH_WIDTH - 16;
    if (
      epochAt < 0 ||
      !isSame(sixteenAt(at), sixteenAt(epochAt), 16) ||
      !isSame(sixteenAt(at + 16), sixteenAt(epochAt + 16), rest)
    ) {
      timeS = readEpoch(at);
      epochAt = at;
    }
    const clock = Number.isNaN(timeS) ? -1 : findClock(start, epochColumn, before);
    if (clock < 0 || clockLatestS[clock] === timeS) {
      skipRecord(i32(clock >= 0));
      continue;
    }
    before = clock;
    if (timeS < clockLatestS[clock]) cursor[3] = 1;
    clockLatestS[clock] = timeS;
    recordClock[count] = clock;
    recordTimeS[count] = timeS;
    recordValueS[count++] = valueS;
  }
  return count;
}

export function sortClocks(records: i32, clocks: i32): void {
  clockEnd.clear(clocks + 1);
  for (let record = 0; record < records; record++) clockEnd[recordClock[record] + 1] += 1;
  for (let clock = 0; clock < clocks; clock++) clockEnd[clock + 1] += clockEnd[clock];
  for (let record = 0; record < records; record++) {
    const to = clockEnd[recordClock[record]];
    clockEnd[recordClock[record]] = to + 1;
    sortedTimeS[to] = recordTimeS[record];
    sortedValueS[to] = recordValueS[record];
  }
}
