import { ZerodiffError } from "../../base/diagnostics.ts";
import type { SatelliteId } from "../../base/signals.ts";
import { dayFromCalendar, fromCalendar, fullYear } from "../../base/time.ts";
import type { TimeScale } from "../../base/time-scales.ts";
import type { Vec3 } from "../../base/vector.ts";
import { Lines } from "../lines.ts";
import type { Source } from "../source.ts";

/** The most values that a reader allocates for one grid or matrix: 160 MB of doubles. */
export const MAX_PRODUCT_VALUES = 20_000_000;

/** The lines of a product file, with the faults that every product reader reports in the same way. */
export class ProductLines extends Lines {
  private skipped = 0;
  private firstSkip = "";
  private readonly satellitesByBytes = new Map<number, SatelliteId>();
  private readonly opening: string;

  /** Starts on the first line that is not blank, and refuses the file unless that line matches `signature`. */
  constructor(
    source: Source,
    readonly format: string,
    signature: RegExp,
  ) {
    super(source);
    if (!this.nextFilled()) throw this.error("wrong-format", `expected ${format}, but it is empty`);
    this.opening = this.describeLine();
    if (!signature.test(this.text())) throw this.wrongFormat();
  }

  /** Moves to the next line that is not blank. */
  nextFilled(): boolean {
    while (this.next()) {
      for (let at = this.start; at < this.end; at++) if (this.bytes[at] > 32) return true;
    }
    return false;
  }

  /** The columns, trimmed and in capitals. */
  word(from = 0, to = this.length): string {
    return this.text(from, to).trim().toUpperCase();
  }

  /** The blank-separated words of the columns, in capitals. */
  words(from = 0, to = this.length): string[] {
    return this.word(from, to).match(/\S+/g) ?? [];
  }

  /** The byte of a column, as a capital if it is a letter. */
  letter(column: number): number {
    return this.byte(column) & ~32;
  }

  /** The satellite in three columns, without making a string for each record. */
  satellite(from: number): SatelliteId | undefined {
    const key = (this.byte(from) << 16) | (this.byte(from + 1) << 8) | this.byte(from + 2);
    let satellite = this.satellitesByBytes.get(key);
    if (!satellite) {
      satellite = parseSatellite(this.text(from, from + 3));
      if (satellite) this.satellitesByBytes.set(key, satellite);
    }
    return satellite;
  }

  /** Three numbers in neighbouring fields. */
  vector(from: number, width: number, factor = 1): Vec3 {
    const at = (index: number) => this.number(from + index * width, from + (index + 1) * width) * factor;
    return [at(0), at(1), at(2)];
  }

  /** Notes that the current record is left out. `finish` reports all of them in one warning. */
  skip(cause: string): void {
    if (this.skipped++ === 0) this.firstSkip = `line ${this.lineNumber}: ${cause}`;
  }

  warnCut(detail: string): void {
    this.source.warn("truncated-file", `the file ends at line ${this.lineNumber}, ${detail}`);
  }

  /** Reports the skipped records, and refuses a file that gave none. */
  finish(recordCount: number): void {
    if (recordCount === 0) {
      const cause = this.skipped > 0 ? ` (${this.firstSkip})` : "";
      throw this.error("malformed-record", `the ${this.format} file holds no usable record${cause}`);
    }
    if (this.skipped === 0) return;
    const count = this.skipped === 1 ? "1 record is left out," : `${this.skipped} records are left out, the first`;
    this.source.warn("product-records-skipped", `${count} at ${this.firstSkip}`);
  }

  checkCount(what: string, count: number, limit = MAX_PRODUCT_VALUES): void {
    if (count > limit) throw this.error("limit-exceeded", `${count} ${what} are more than the limit of ${limit}`);
  }

  error(code: ZerodiffError["code"], cause: string): ZerodiffError {
    return new ZerodiffError(code, cause, { file: this.source.name });
  }

  /** Says how the file starts, and what it lacks where the start alone does not tell. */
  wrongFormat(lack?: string): ZerodiffError {
    return this.error("wrong-format", `expected ${this.format}, but ${this.opening}${lack ? `, and ${lack}` : ""}`);
  }

  private describeLine(): string {
    const line = this.text(0, 100).trim().replace(/\s+/g, " ");
    if (line.startsWith("<")) return "it is a web page, such as a login or error page";
    return /[^ -~]/.test(line.slice(0, 8)) ? "it is not text" : `line ${this.lineNumber} reads "${line}"`;
  }
}

/** A decimal number, with a `D` or `E` exponent. NaN for anything else, also for what `Number` takes as 0 or hex. */
export function parseDecimal(text: string | undefined): number {
  if (text === undefined || !/^[-+]?(\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?$/i.test(text)) return Number.NaN;
  const value = Number(text.replace(/d/i, "e"));
  return Number.isFinite(value) ? value : Number.NaN;
}

const within = (value: number, low: number, high: number) => Number.isInteger(value) && value >= low && value <= high;

/** From year, month, day, hour, minute and second; NaN for a date that does not exist. 24:00 and 60 s carry over. */
export function calendarS([shortYear, month, day, hour, minute, second]: number[]): number {
  const year = fullYear(shortYear);
  const isDate =
    within(year, 1950, 2200) &&
    within(month, 1, 12) &&
    within(day, 1, day <= 28 ? 28 : dayFromCalendar(year, month + 1, 1) - dayFromCalendar(year, month, 1));
  const isTime = within(hour, 0, 24) && within(minute, 0, 60) && second >= 0 && second < 61;
  return isDate && isTime ? fromCalendar(year, month, day, hour, minute, second) : Number.NaN;
}

export const parseCalendar = (words: string[]): number => calendarS(words.slice(0, 6).map(parseDecimal));

/** From the three columns of an id. Old files write GPS satellites as ` 5`, some new ones as `G 5`. */
export function parseSatellite(text: string): SatelliteId | undefined {
  const match = /^([A-Z ])([ \d]\d)$/.exec(text.toUpperCase());
  if (!match || Number(match[2]) === 0) return undefined;
  return (match[1].trim() || "G") + match[2].replace(" ", "0");
}

const TIME_SCALES = new Map<string, TimeScale>([
  ...(["GPS", "GAL", "QZS", "IRN", "BDT", "GLO", "UTC", "TAI"] as const).map((scale) => [scale, scale] as const),
  ["", "GPS"],
  ["CCC", "GPS"],
  ["BDS", "BDT"],
  ["G", "GPS"],
  ["R", "GLO"],
  ["E", "GAL"],
  ["C", "BDT"],
  ["J", "QZS"],
  ["I", "IRN"],
]);

/** From a name or a system letter. A blank or the placeholder of early SP3 means GPS time. */
export function parseTimeScale(lines: Lines, name: string): TimeScale {
  const scale = TIME_SCALES.get(name);
  if (!scale) throw lines.malformed(`the time system "${name}" is unknown`);
  return scale;
}

/** `IGS14_2108` from `igs14_2108.atx`, and `IGS20` from `IGS20`. */
export const parseAntennaModel = (text: string): string | undefined =>
  /\bIG[SB](?:R3|\d\d)(?:_\d{4}(?!\d))?/.exec(text.toUpperCase())?.[0];

/** The antenna and radome of a 20-column name, also when the radome is outside its columns. */
export function parseAntennaName(text: string): { antenna: string; radome: string } {
  const name = text.toUpperCase().trim();
  const match = /^(.*\S)\s+(\S{4})$/.exec(name) ?? /^(\S{16})(\S{4})$/.exec(name);
  if (!match) {
    const [antenna = "", radome = "NONE", ...rest] = name.split(/ {2,}/);
    return rest.length === 0 && antenna ? { antenna, radome } : { antenna: name, radome: "NONE" };
  }
  return { antenna: match[1], radome: match[2] === "----" ? "NONE" : match[2] };
}

function isAscending(timeS: ArrayLike<number>): boolean {
  for (let index = 1; index < timeS.length; index++) if (!(timeS[index] > timeS[index - 1])) return false;
  return true;
}

/** The indices of `timeS` in ascending time. Of equal times the first is kept. */
export function ascendingOrder(timeS: ArrayLike<number>): number[] {
  const order = Array.from(timeS, (_, index) => index);
  if (isAscending(timeS)) return order;
  order.sort((a, b) => timeS[a] - timeS[b]);
  return order.filter((index, rank) => rank === 0 || timeS[index] !== timeS[order[rank - 1]]);
}

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}
