// Rows of numbers, for core/formats/product/number-rows.ts.
import { Doubles } from "../../../base/assembly/portable";
import { parseNumber } from "../../decimal";
import { cursor, nextLineFeed, text } from "./text";

const DOLLAR = 36;
const MINUS = 45;

declare const numbers: Doubles;
/** For the few that `parseNumber` cannot round. */
declare function exactNumber(from: i32, to: i32): f64;

export function numberAt(from: i32, to: i32): f64 {
  const value = parseNumber(text, from, to);
  return value === f64.POSITIVE_INFINITY ? exactNumber(from, to) : value;
}

/** Writes `count` neighbouring fields of a line that ends at `end`, divided by `divisor`. */
export function parseFields(from: i32, end: i32, width: i32, count: i32, divisor: f64): void {
  for (let field = 0, at = from; field < count; field++, at += width)
    numbers[field] = numberAt(at, min(at + width, end)) / divisor;
}

/** Writes and counts the numbers that start a line. A minus sign also starts a number, and a `$` a comment. */
export function parseWords(start: i32, end: i32): i32 {
  let count = 0;
  for (let at = start; at < end; ) {
    if (text[at] <= 32) {
      at++;
      continue;
    }
    const from = at++;
    while (at < end && i32(text[at]) > DOLLAR && (text[at] !== MINUS || text[at - 1] > 57)) at++;
    const value = numberAt(from, at);
    if (Number.isNaN(value)) break;
    numbers[count++] = value;
  }
  return count;
}

/** Moves the cursor over the whole lines that have no letter in the three columns from `column` on. */
export function passLinesWithoutLetter(size: i32, column: i32): void {
  let start = 0;
  let lines = 0;
  for (let end = nextLineFeed(0); end < size; end = nextLineFeed(start)) {
    let hasLetter = false;
    for (let at = start + column; at < min(start + column + 3, end); at++) if (text[at] >= 65) hasLetter = true;
    if (hasLetter) break;
    start = end + 1;
    lines++;
  }
  cursor[0] = start;
  cursor[1] = lines;
}
