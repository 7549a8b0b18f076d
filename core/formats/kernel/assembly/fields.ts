// What plain and compact records of observations share.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";

/** Per field of each layout: its place among a record's values or −1, and the thousandths in one unit. */
export declare const fieldSlot: Ints;
export declare const fieldDivisor: Doubles;
/** Of the epoch's records. */
export declare const values: Doubles;
export declare const lli: Bytes;

/** A zero is a missing value, and of two fields with the same code the first counts. */
export function setValue(at: i32, thousandths: f64, divisor: f64): void {
  if (thousandths !== 0 && Number.isNaN(values[at])) values[at] = thousandths / divisor;
}

export function clearValues(start: i32, count: i32): void {
  for (let at = start; at < start + count; at++) {
    values[at] = f64.NaN;
    lli[at] = 0;
  }
}
