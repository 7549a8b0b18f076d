// The numbers in a line of text.
import { Doubles } from "../../../base/assembly/portable";
import { parseNumber } from "../../decimal";
import { text } from "./text";

const DOLLAR = 36;
const MINUS = 45;

/** What a routine has read. */
export declare const numbers: Doubles;
/** For the few that `parseNumber` cannot round. */
declare function exactNumber(from: i32, to: i32): f64;

export function numberAt(from: i32, to: i32): f64 {
  const value = parseNumber(text, from, to);
  return value === f64.POSITIVE_INFINITY ? exactNumber(from, to) : value;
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
