import { ZerodiffError } from "../base/diagnostics.ts";
import type { Source } from "./source.ts";

export const MAX_LINE_BYTES = 16_384;
/** A 1 Hz day of five systems has 20 million in RINEX 2. */
const MAX_LINES = 50_000_000;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Walks the lines of a fixed-column file without making strings. Columns count from 0, and `to` is exclusive. */
export class Lines {
  bytes: Buffer;
  /** The current line is `bytes[start..end)`, without its line break. */
  start = 0;
  end = 0;
  /** Counted from 1. */
  lineNumber = 0;
  protected nextStart = 0;

  constructor(readonly source: Source) {
    this.bytes = Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.byteLength);
  }

  /** Moves to the next line; false at the end of the file. */
  next(): boolean {
    const { bytes } = this;
    if (this.nextStart >= bytes.length) return false;
    this.start = this.nextStart;
    const lineFeed = bytes.indexOf(10, this.start);
    let end = lineFeed < 0 ? bytes.length : lineFeed;
    this.nextStart = end + 1;
    if (++this.lineNumber > MAX_LINES) throw this.pastLimit(`it has more than ${MAX_LINES} lines`);
    if (end - this.start > MAX_LINE_BYTES) {
      throw this.pastLimit(`line ${this.lineNumber} is longer than ${MAX_LINE_BYTES} bytes`);
    }
    while (end > this.start && bytes[end - 1] === 13) end--;
    this.end = end;
    return true;
  }

  get length(): number {
    return this.end - this.start;
  }

  /** False for a last line without a line break, which may have been cut. */
  get isTerminated(): boolean {
    return this.nextStart <= this.bytes.length;
  }

  /** A blank past the end of the line. */
  byte(column: number): number {
    return this.start + column < this.end ? this.bytes[this.start + column] : 32;
  }

  text(from = 0, to = this.length): string {
    return this.bytes.toString("latin1", this.start + from, Math.min(this.start + to, this.end));
  }

  /** The number in these columns, with `D` or `E` exponents. NaN when they are blank or hold anything else. */
  number(from: number, to: number): number {
    const { bytes } = this;
    let end = Math.min(this.start + to, this.end);
    let at = this.start + from;
    while (at < end && bytes[at] === 32) at++;
    while (end > at && bytes[end - 1] === 32) end--;
    if (at >= end) return Number.NaN;
    const sign = bytes[at] === 45 ? -1 : 1;
    if (sign < 0 || bytes[at] === 43) at++;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (digit === -2 && point < 0) point = digits;
      else break;
    }
    const power = (point < 0 ? 0 : point - digits) + (at < end ? this.exponent(at, end) : 0);
    if (digits === 0 || Number.isNaN(power)) return Number.NaN;
    if (digits > 15 || Math.abs(power) > 22) {
      const value = Number(this.text(from, to).replace(/d/i, "e"));
      return Number.isFinite(value) ? value : Number.NaN;
    }
    return sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
  }

  /** An error that names the file and the current line. */
  malformed(cause: string): ZerodiffError {
    return new ZerodiffError("malformed-record", `line ${this.lineNumber}: ${cause}`, { file: this.source.name });
  }

  protected pastLimit(cause: string): ZerodiffError {
    return new ZerodiffError("limit-exceeded", cause, { file: this.source.name });
  }

  private exponent(from: number, end: number): number {
    const { bytes } = this;
    const letter = bytes[from] | 32;
    let at = from + 1;
    const sign = bytes[at] === 45 ? -1 : 1;
    if (sign < 0 || bytes[at] === 43) at++;
    if ((letter !== 100 && letter !== 101) || at >= end) return Number.NaN;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit < 0 || digit > 9) return Number.NaN;
      value = value * 10 + digit;
    }
    return sign * value;
  }
}
