// Writes the rows that core/station/outputs/csv.ts describes.

import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { reducedM } from "./back-substitution";
import { rejected } from "./outliers";
import { channelOf, excluded, observationStart, passOf } from "./table";

const COMMA: u8 = 44;
const BLANK: u8 = 32;
const LINE_FEED: u8 = 10;

export declare const text: Bytes;
/** Label `i` is the bytes from `labelStart[i]` to `labelStart[i + 1]`. */
declare const labelBytes: Bytes;
declare const labelStart: Ints;
/** Per field and row that is being written. */
declare const fieldValues: Doubles;
/** Per field: the factor to units of its last digit, and its decimals. */
declare const fieldScale: Doubles;
declare const fieldDecimals: Ints;
/** Per field: −1 for numbers, else the label that a value of 0 stands for. */
declare const fieldLabels: Ints;
/** Per channel, the field of its residual. That is also the label of its code. */
declare const residualField: Ints;
declare const observationOfField: Ints;
/** Per link. */
declare const firstPass: Doubles;

function writeLabel(from: i32, label: i32): i32 {
  let at = from;
  for (let i = labelStart[label], end = labelStart[label + 1]; i < end; i++) text[at++] = labelBytes[i];
  return at;
}

/** Up to four digits, without a loop. It may write four bytes past them. */
function writeShort(from: i32, value: u32, digits: i32, decimals: i32): i32 {
  const pairs = (value / 100) | ((value % 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f;
  const four = 0x30303030 | tens | ((pairs - 10 * tens) << 8);
  const point = from + digits - decimals;
  store<u32>(changetype<usize>(text.from(from)), four >> (32 - 8 * digits));
  if (decimals === 0) return point;
  text[point] = 46;
  store<u32>(changetype<usize>(text.from(point + 1)), four >> (32 - 8 * decimals));
  return point + 1 + decimals;
}

/** `units` are those of the last digit. What is not a number, or has over 18 digits, leaves the field empty. */
function writeNumber(from: i32, units: f64, decimals: i32): i32 {
  if (!(abs(units) < 1e18)) return from;
  let rest = u64(i64(abs(units) + 0.5));
  text[from] = 45;
  // Signs are as good as random, and a branch on them is mispredicted half the time.
  const first = from + (i32(units < 0) & i32(rest > 0));
  let digits = 1 + i32(rest >= 10) + i32(rest >= 100) + i32(rest >= 1000);
  if (rest < 10_000 && decimals < 4) return writeShort(first, u32(rest), max(digits, decimals + 1), decimals);
  for (let limit: u64 = 10_000; rest >= limit; limit *= 10) digits++;
  const end = first + max(digits, decimals + 1) + i32(decimals > 0);
  const point = decimals > 0 ? end - 1 - decimals : -1;
  for (let at = end - 1; at >= first; at--) {
    if (at === point) text[at--] = 46;
    const next = rest / 10;
    text[at] = u8(48 + rest - 10 * next);
    rest = next;
  }
  return end;
}

/** From `reducedM`: a field per code in millimetres, whole ones for the first `codeFields`, then one that names the link's rejected. */
function writeResiduals(from: i32, link: i32, fields: i32, codeFields: i32): i32 {
  const start = observationStart[link];
  const end = observationStart[link + 1];
  let at = from;
  for (let o = start; o < end; o++) if (!excluded[o]) observationOfField[residualField[channelOf[o]]] = o;
  for (let field = 0; field < fields; field++) {
    const o = observationOfField[field];
    if (o >= start)
      at = field < codeFields ? writeNumber(at, 1e3 * reducedM[o], 0) : writeNumber(at, 1e4 * reducedM[o], 1);
    text[at++] = COMMA;
  }
  const list = at;
  for (let o = start; o < end; o++) {
    if (!(rejected[o] | excluded[o])) continue;
    if (at > list) text[at++] = BLANK;
    at = writeLabel(at, residualField[channelOf[o]]);
  }
  return at + 1;
}

/** Writes rows to the start of `text`, and returns their length. With `residualFields`, rows are links. */
export function writeRows(first: i32, end: i32, fields: i32, residualFields: i32, codeFields: i32): i32 {
  let at = 0;
  for (let row = first; row < end; row++) {
    for (let field = 0; field < fields; field++) {
      const value = fieldValues[field * (end - first) + row - first];
      if (fieldLabels[field] >= 0) at = writeLabel(at, fieldLabels[field] + i32(value));
      else at = writeNumber(at, value * fieldScale[field], fieldDecimals[field]);
      text[at++] = COMMA;
    }
    if (residualFields > 0) at = writeResiduals(at, row, residualFields, codeFields);
    text[at - 1] = LINE_FEED;
  }
  return at;
}

/** Notes for each link the pass of its first phase in use, or NaN. */
export function findFirstPasses(links: i32): void {
  for (let link = 0; link < links; link++) {
    firstPass[link] = f64.NaN;
    for (let o = observationStart[link + 1] - 1; o >= observationStart[link]; o--) {
      if (passOf[o] >= 0 && !excluded[o]) firstPass[link] = passOf[o];
    }
  }
}
