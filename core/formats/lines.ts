import { ZerodiffError } from "../base/diagnostics.ts";
import { parseNumber } from "./decimal.ts";
import type { Source } from "./source.ts";

export const MAX_LINE_BYTES = 16_384;
/** A 1 Hz day of five systems has 20 million in RINEX 2. */
const MAX_LINES = 50_000_000;

/** For a number that `parseNumber` has found sound, but cannot round. */
export function exactNumber(text: string): number {
  const value = Number(text.replace(/d/i, "e"));
  return Number.isFinite(value) ? value : Number.NaN;
}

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

  /** Makes `next` give the line that starts at this byte, after so many lines. */
  seek(start: number, linesBefore: number): void {
    this.nextStart = start;
    this.lineNumber = linesBefore;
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
    const quick = parseNumber(this.bytes, this.start + from, Math.min(this.start + to, this.end));
    return quick === Number.POSITIVE_INFINITY ? exactNumber(this.text(from, to)) : quick;
  }

  /** An error that names the file and the current line. */
  malformed(cause: string): ZerodiffError {
    return new ZerodiffError("malformed-record", `line ${this.lineNumber}: ${cause}`, { file: this.source.name });
  }

  protected pastLimit(cause: string): ZerodiffError {
    return new ZerodiffError("limit-exceeded", cause, { file: this.source.name });
  }
}
