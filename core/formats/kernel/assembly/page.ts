// Turns a page of epochs into columns, satellite by satellite, for core/formats/observations/page.ts.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";

/** Per epoch: its index and its number of records, then each record's satellite and width. */
declare const pageRecords: Ints;
/** Of those records, one after the other. */
declare const pageValues: Doubles;
declare const pageLli: Bytes;

/** Satellite after satellite, and within the last two, code after code. */
declare const partEpoch: Ints;
declare const partValues: Doubles;
declare const partLli: Bytes;
/** Per satellite and code: 1 if it has a value, and 2 more if a missing one has flags. */
declare const partMarks: Bytes;

/** A `Part` per satellite key. */
declare const parts: Ints;

@unmanaged
class Part {
  rows: i32 = 0;
  width: i32 = 0;
  /** Where its next row goes in `partEpoch` and `partValues`, and where its marks start. */
  epochAt: i32 = 0;
  valueAt: i32 = 0;
  markAt: i32 = 0;
}

function partOf(key: i32): Part {
  return changetype<Part>(changetype<usize>(parts) + key * offsetof<Part>());
}

function layOutParts(size: i32, keys: i32): void {
  parts.clear(parts.length);
  for (let at = 0; at < size; ) {
    const end = at + 2 + 2 * pageRecords[at + 1];
    for (at += 2; at < end; at += 2) {
      partOf(pageRecords[at]).rows++;
      partOf(pageRecords[at]).width = pageRecords[at + 1];
    }
  }
  let marks = 0;
  for (let key = 0, epochs = 0, values = 0; key < keys; key++) {
    const part = partOf(key);
    part.epochAt = epochs;
    part.valueAt = values;
    part.markAt = marks;
    epochs += part.rows;
    values += part.rows * part.width;
    marks += part.width;
  }
  partMarks.clear(marks);
}

/** `size` is that of `pageRecords`. */
export function splitPage(size: i32, keys: i32): void {
  layOutParts(size, keys);
  for (let at = 0, from = 0; at < size; ) {
    const epoch = pageRecords[at];
    const end = at + 2 + 2 * pageRecords[at + 1];
    for (at += 2; at < end; at += 2) {
      const part = partOf(pageRecords[at]);
      const marks = partMarks.from(part.markAt);
      partEpoch[part.epochAt++] = epoch;
      for (let code = 0, to = part.valueAt++, width = part.width, rows = part.rows; code < width; code++, to += rows) {
        const value = pageValues[from];
        const flags = pageLli[from++];
        const isMissing = i32(Number.isNaN(value));
        partValues[to] = value;
        partLli[to] = flags;
        marks[code] |= u8((1 - isMissing) | ((isMissing & i32(flags !== 0)) << 1));
      }
    }
  }
}
