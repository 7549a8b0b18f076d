import { ZerodiffError } from "../base/diagnostics.ts";
import { dayStartS, type GpsSeconds, parseDay } from "../base/time.ts";
import { offsetToGpsS } from "../base/time-scales.ts";
import type { Source } from "../formats/source.ts";
import { readCsv, SURPLUS } from "./table.ts";

/** ISO 8601: GPS time without a zone, UTC with `Z`. NaN for anything else. */
function parseTime(text: string): GpsSeconds {
  const match = /^([\d-]+)(?:[T ]([01]\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?(Z?)$/.exec(text);
  const day = match ? parseDay(match[1]) : undefined;
  if (!match || day === undefined) return Number.NaN;
  const readingS = dayStartS(day) + 3600 * Number(match[2] ?? 0) + 60 * Number(match[3] ?? 0) + Number(match[4] ?? 0);
  return readingS + (match[5] ? offsetToGpsS("UTC", readingS) : 0);
}

/** The columns of a CSV file, found by their headings and checked. `example` names a column in messages. */
export class TableReader {
  private readonly rows: Record<string, string>[];
  private readonly headings: string[];

  constructor(private readonly source: Pick<Source, "name" | "bytes">) {
    this.rows = readCsv(source.bytes);
    this.headings = Object.keys(this.rows[0] ?? {});
    const long = this.rows.findIndex((row) => SURPLUS in row);
    if (long >= 0) throw this.error(`row ${long + 1} has more cells than there are headings`);
  }

  has(heading: RegExp): boolean {
    return this.headings.some((name) => heading.test(name));
  }

  texts(heading: RegExp, example: string): string[] {
    const name = this.headings.find((one) => heading.test(one));
    if (name === undefined) throw this.error(`it has no rows under a heading such as "${example}"`);
    return this.rows.map((row) => row[name]);
  }

  /** With a decimal point or comma. NaN for an empty cell, or a logger's word for one. */
  numbers(heading: RegExp, example: string): number[] {
    return this.texts(heading, example).map((cell, row) => {
      if (/^(nan|n\/?a)?$/i.test(cell)) return Number.NaN;
      const value = Number(cell.replace(",", "."));
      if (Number.isFinite(value)) return value;
      throw this.error(`row ${row + 1}: "${cell.slice(0, 40)}" is not a number`);
    });
  }

  times(heading: RegExp, example: string): GpsSeconds[] {
    const known = new Map<string, number>();
    return this.texts(heading, example).map((cell, row) => {
      const timeS = known.get(cell) ?? parseTime(cell);
      if (Number.isNaN(timeS))
        throw this.error(`row ${row + 1}: "${cell.slice(0, 40)}" is not a time like 2016-01-05T12:00:00`);
      known.set(cell, timeS);
      return timeS;
    });
  }

  private error(cause: string): ZerodiffError {
    return new ZerodiffError("table-unreadable", cause, { file: this.source.name });
  }
}
