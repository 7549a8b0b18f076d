import type { SatelliteObservations } from "./types.ts";

const BLANK = 32;
const AMPERSAND = 38;
const ORDER = 3;

/** A growing buffer of text. */
export class Output {
  bytes = Buffer.allocUnsafe(1 << 16);
  size = 0;

  reserve(count: number): void {
    if (this.size + count <= this.bytes.length) return;
    const old = this.bytes;
    this.bytes = Buffer.allocUnsafe(2 * (this.size + count));
    old.copy(this.bytes, 0, 0, this.size);
  }

  /** Characters outside Latin-1 become question marks, so that every character is one column. */
  text(text: string): void {
    this.reserve(text.length);
    this.size += this.bytes.write(text.replace(/[^\n -\xff]/g, "?"), this.size, "latin1");
  }

  /** Ends the line without its trailing blanks. */
  endLine(): void {
    while (this.bytes[this.size - 1] === BLANK) this.size--;
    this.bytes[this.size++] = 10;
  }

  /** Writes the last `count` digits of a whole number, ending before `end`, and steps over a point at `pointAt`. */
  digits(magnitude: number, count: number, end: number, pointAt = -1): number {
    // Two 32-bit halves keep the divisions in integers.
    const high = Math.floor(magnitude / 1e8) | 0;
    let rest = (magnitude - high * 1e8) | 0;
    let at = end;
    for (let written = 0; written < count; written++) {
      if (written === 8) rest = high;
      if (--at === pointAt) this.bytes[at--] = 46;
      const tens = (rest / 10) | 0;
      this.bytes[at] = 48 + rest - tens * 10;
      rest = tens;
    }
    return at;
  }
}

function digitCount(magnitude: number): number {
  let count = 1;
  for (let bound = 10; magnitude >= bound; bound *= 10) count++;
  return count;
}

/** Writes one satellite's rows in turn. */
export class RecordWriter {
  /** The next row to write. */
  row = 0;
  private readonly differences: Float64Array;
  private readonly order: Int8Array;
  private readonly flags: Uint8Array;

  /** `columns` gives, per field of a record, the index of its code, or −1. */
  constructor(
    readonly rows: SatelliteObservations,
    private readonly columns: number[],
    private readonly version: number,
  ) {
    this.differences = new Float64Array(columns.length * (ORDER + 1));
    this.order = new Int8Array(columns.length);
    this.flags = new Uint8Array(columns.length);
  }

  plain(out: Output): void {
    const { columns, version } = this;
    out.reserve(17 * columns.length + 4);
    const { bytes } = out;
    if (version >= 3) for (let at = 0; at < 3; at++) bytes[out.size++] = this.rows.satellite.charCodeAt(at);
    for (let field = 0; field < columns.length; field++) {
      if (version < 3 && field > 0 && field % 5 === 0) out.endLine();
      const from = out.size;
      for (let at = from; at < from + 16; at++) bytes[at] = BLANK;
      out.size += 16;
      const value = this.thousandths(field);
      if (Number.isNaN(value)) continue;
      const first = out.digits(Math.abs(value), Math.max(4, digitCount(Math.abs(value))), from + 14, from + 10);
      if (value < 0) bytes[first - 1] = 45;
      bytes[from + 14] = this.flag(field);
    }
    out.endLine();
    this.row++;
  }

  /** `restarts` is true when every arc of the epoch starts afresh. */
  compact(out: Output, restarts: boolean): void {
    const { columns, differences, order, flags, row } = this;
    const isNew = restarts || row === 0 || this.rows.epoch[row - 1] !== this.rows.epoch[row] - 1;
    if (isNew) order.fill(-1);
    out.reserve(22 * columns.length + 1);
    const { bytes } = out;
    for (let field = 0; field < columns.length; field++) {
      let value = this.thousandths(field);
      if (Number.isNaN(value)) order[field] = -1;
      else {
        const base = field * (ORDER + 1);
        // The reference decoder holds differences of up to ten digits.
        if (Math.abs(value - differences[base]) > 2e9) order[field] = -1;
        const reached = Math.min(order[field] + 1, ORDER);
        order[field] = reached;
        for (let level = base; level < base + reached; level++) {
          const difference = value - differences[level];
          differences[level] = value;
          value = difference;
        }
        differences[base + reached] = value;
        if (reached === 0) {
          bytes[out.size++] = 48 + ORDER;
          bytes[out.size++] = AMPERSAND;
        }
        if (value < 0) bytes[out.size++] = 45;
        const count = digitCount(Math.abs(value));
        out.size += count;
        out.digits(Math.abs(value), count, out.size);
      }
      bytes[out.size++] = BLANK;
    }
    // Version 3 spells out the blank flags of a new satellite; version 1 blanks those of a missing value by itself.
    const spellsBlanks = isNew && this.version >= 3;
    for (let field = 0; field < columns.length; field++) {
      const flag = order[field] < 0 ? BLANK : this.flag(field);
      if (isNew || (order[field] < 0 && this.version < 3)) flags[field] = spellsBlanks ? 0 : BLANK;
      const change = flag === BLANK ? AMPERSAND : flag;
      bytes[out.size++] = flag === flags[field] ? BLANK : change;
      bytes[out.size++] = spellsBlanks ? AMPERSAND : BLANK;
      flags[field] = flag;
    }
    out.endLine();
    this.row++;
  }

  private thousandths(field: number): number {
    const column = this.columns[field];
    return column < 0 ? Number.NaN : Math.round(this.rows.values[column][this.row] * 1000);
  }

  private flag(field: number): number {
    const lli = this.rows.lli[this.columns[field]][this.row] & 7;
    return lli === 0 ? BLANK : 48 + lli;
  }
}
