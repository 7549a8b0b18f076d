// The bulk of a BLQ file, for core/formats/product/number-rows.ts.
import { Doubles } from "../../../base/assembly/portable";
import { end, nextEnd, nextStart, peekLine, start, takeLine } from "./line";
import { numberAt, numbers } from "./numbers";
import { MINUS, text } from "./text";

const DOLLAR = 36;
const COLON = 58;
const LOWER_C = 99;
const LOWER_T = 116;

/** Writes and counts the numbers that start a line. A minus sign also starts a number, and a `$` a comment. */
function parseWords(from: i32, to: i32, values: Doubles): i32 {
  let count = 0;
  for (let at = from; at < to; ) {
    if (text[at] <= 32) {
      at++;
      continue;
    }
    const first = at++;
    while (at < to && i32(text[at]) > DOLLAR && (text[at] !== MINUS || text[at - 1] > 57)) at++;
    const value = numberAt(first, at);
    if (Number.isNaN(value)) break;
    values[count++] = value;
  }
  return count;
}

/** Writes the current line's numbers. When they are `width`, it goes on over such rows, to `most` in all. Returns the numbers per row. */
export function readWordRows(width: i32, most: i32): i32 {
  const count = parseWords(start, end, numbers);
  for (let rows = 1; count === width && rows < most; rows++) {
    if (!peekLine() || parseWords(nextStart, nextEnd, numbers.from(rows * width)) !== width) break;
    takeLine();
  }
  return count;
}

/** Whether it may hold `CMC :` or `lon/lat:`. */
function mayHaveKey(from: i32, to: i32): bool {
  for (let at = from, before = 0; at < to; at++) {
    const byte: i32 = text[at];
    if (byte === COLON && (before === LOWER_C || before === LOWER_T)) return true;
    if (byte !== 32) before = byte | 32;
  }
  return false;
}

/** Goes on over the comments that say nothing to a reader. */
export function passComments(): void {
  while (peekLine() && text[nextStart] === DOLLAR && !mayHaveKey(nextStart, nextEnd)) takeLine();
}
