// The bulk of an ANTEX file, for core/formats/product/number-rows.ts.
import { Bytes } from "../../../base/assembly/portable";
import { end, isBlank, nextEnd, nextStart, peekLine, start, takeLine } from "./line";
import { numberAt, numbers } from "./numbers";
import { text } from "./text";

const LABEL_COLUMN = 60;
const FIELD_BYTES = 8;

/** Each with its length before it. */
declare const passedLabels: Bytes;

function isPassed(from: i32, to: i32): bool {
  let hasLetter = false;
  for (let at = from; at < min(from + 3, to); at++) if (text[at] >= 65) hasLetter = true;
  if (!hasLetter) return true;
  for (let at = 0; at < passedLabels.length; at += 1 + passedLabels[at]) {
    const length: i32 = passedLabels[at];
    let same = 0;
    while (same < length && text[from + same] === passedLabels[at + 1 + same]) same++;
    if (same === length && isBlank(from + length, to)) return true;
  }
  return false;
}

/** Goes on over the lines that have no label, or one of `passedLabels`. */
export function passAntexLines(): void {
  while (peekLine() && isPassed(nextStart + LABEL_COLUMN, nextEnd)) takeLine();
}

/**
 * Writes up to `most` rows of `count` values, in metres, and returns how many; −1 when it stops on an unsound one. The
 * first is at `azimuthDeg`, or is the mean over all azimuths when that is NaN.
 */
export function readPatternRows(count: i32, most: i32, azimuthDeg: f64, stepDeg: f64): i32 {
  let rows = 0;
  for (; ; takeLine()) {
    if (end - start < FIELD_BYTES * (1 + count)) return -1;
    if (!Number.isNaN(azimuthDeg) && !(abs(numberAt(start, start + FIELD_BYTES) - azimuthDeg - rows * stepDeg) < 0.06))
      return -1;
    for (let field = 0, at = start + FIELD_BYTES; field < count; field++, at += FIELD_BYTES) {
      const valueMm = numberAt(at, at + FIELD_BYTES);
      if (Number.isNaN(valueMm)) return -1;
      numbers[rows * count + field] = valueMm / 1000;
    }
    if (++rows === most || !peekLine() || isBlank(nextStart, nextEnd)) break;
  }
  return rows;
}
