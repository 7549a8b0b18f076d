// The position records of an SP3 file, for core/formats/product/position-records.ts.
import { Ints } from "../../../base/assembly/portable";
import { byteAt, end, isBlank, nextStart, peekLine, start, takeLine } from "./line";
import { numberAt, numbers } from "./numbers";
import { BLANK, text } from "./text";

const E = 69;
const M = 77;
const P = 80;
const FIELD_BYTES = 14;
const CLOCK_COLUMN = 46;
/** Satellite, x, y, z, clock, flags and epoch. */
const RECORD_LENGTH = 7;

/** From the three bytes of its id; −1 when they are none. */
declare function satelliteOf(first: i32, second: i32, third: i32): i32;
/** About the current line: 0 for an unreadable position, 1 for an unreadable clock, 2 for a repeated satellite. */
declare function positionFault(fault: i32, satellite: i32): void;

/** A cache of `satelliteOf`: pairs of an id and its satellite. Their number is a power of two. */
declare const knownIds: Ints;
/** Per satellite: one more than the latest epoch that has it. */
declare const latestEpoch: Ints;

function findSatellite(): i32 {
  const id = (1 << 24) | (byteAt(1) << 16) | (byteAt(2) << 8) | byteAt(3);
  const known = knownIds.from((2 * (100 * byteAt(1) + 10 * byteAt(2) + byteAt(3))) & (knownIds.length - 1));
  if (known[0] !== id) {
    known[0] = id;
    known[1] = satelliteOf(byteAt(1), byteAt(2), byteAt(3));
  }
  return known[1];
}

/** A value that does not end in its field's last column has been cut or shifted, unless it marks a gap. */
function field(column: i32): f64 {
  const value = numberAt(start + column, min(start + column + FIELD_BYTES, end));
  return byteAt(column + FIELD_BYTES - 1) === BLANK && value !== 0 ? f64.NaN : value;
}

/** The format marks absent positions by 0 and absent clocks by 999999.999999; real files use both for both. */
function isSentinel(value: f64): bool {
  return value === 0 || abs(value) >= 999_999;
}

function hasLetter(column: i32, letter: i32): i32 {
  return i32((byteAt(column) & ~32) === letter);
}

/** Adds a record to the `held` ones for each line that it takes, and returns their number. It stops on the first line with a fault. */
export function readPositions(held: i32, epoch: i32): i32 {
  let count = held;
  for (; ; takeLine()) {
    const x = field(4);
    const y = field(18);
    const z = field(32);
    const clockUs = field(CLOCK_COLUMN);
    const satellite = Number.isNaN(x + y + z) ? -1 : findSatellite();
    if (satellite < 0 || latestEpoch[satellite] === epoch + 1) {
      positionFault(satellite < 0 ? 0 : 2, satellite);
      break;
    }
    latestEpoch[satellite] = epoch + 1;
    const record = numbers.from(RECORD_LENGTH * count++);
    const toM = isSentinel(x) || isSentinel(y) || isSentinel(z) ? f64.NaN : 1000;
    record[0] = satellite;
    record[1] = x * toM;
    record[2] = y * toM;
    record[3] = z * toM;
    record[4] = isSentinel(clockUs) ? f64.NaN : clockUs / 1e6;
    record[5] = hasLetter(78, M) | (hasLetter(74, E) << 1) | ((hasLetter(75, P) | hasLetter(79, P)) << 2);
    record[6] = epoch;
    if (Number.isNaN(clockUs) && !isBlank(start + CLOCK_COLUMN, min(start + CLOCK_COLUMN + FIELD_BYTES, end))) {
      positionFault(1, satellite);
      break;
    }
    if (!peekLine() || (i32(text[nextStart]) & ~32) !== P) break;
  }
  return count;
}
