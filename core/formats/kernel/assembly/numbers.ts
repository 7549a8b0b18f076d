// The numbers in a line of text.
import { Doubles } from "../../../base/assembly/portable";
import { parseNumber } from "../../decimal";
import { text } from "./text";

/** What a routine has read. */
export declare const numbers: Doubles;
/** For the few that `parseNumber` cannot round. */
declare function exactNumber(from: i32, to: i32): f64;

/** As `Lines.number`. */
export function numberAt(from: i32, to: i32): f64 {
  const value = parseNumber(text, from, to);
  return value === f64.POSITIVE_INFINITY ? exactNumber(from, to) : value;
}
