import { ZerodiffError } from "../../base/diagnostics.ts";
import { dayOf, dayStartS, toCalendar, toYearDay } from "../../base/time.ts";

export const PROGRAM = "zerodiff";

export const zeroPadded = (value: number, width: number): string => String(value).padStart(width, "0");

const printable = (text: string) => text.replace(/[^ -~]/g, "?");

/** Free text, clipped to its field. Nothing in it can break the line or shift a column. */
export const clipped = (text: string, width: number): string => printable(text).slice(0, width).padEnd(width);

/** Free text, broken at blanks into lines of at most `width`. */
export function wrapped(texts: readonly string[], width: number): string[] {
  const piece = new RegExp(`.{1,${width}}(?: |$)|.{${width}}`, "g");
  return texts.flatMap((text) => (printable(text).match(piece) ?? [""]).map((line) => line.trimEnd()));
}

/** The least and the greatest finite value. */
export function finiteRange(values: Iterable<number>): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}

/** The median step of ascending times; 0 for fewer than two. */
export function usualStepS(timeS: Float64Array): number {
  const stepsS = timeS.subarray(1).map((time, index) => time - timeS[index]);
  return stepsS.sort()[(stepsS.length - 1) >> 1] ?? 0;
}

/** Collects the lines of a fixed-column product, and refuses what its fields cannot hold. */
export class ProductWriter {
  /** What is being written, for messages. */
  subject = "the header";
  private readonly lines: string[] = [];

  constructor(private readonly format: string) {}

  line(...fields: string[]): void {
    this.lines.push(fields.join(""));
  }

  labelled(content: string, label: string, column = 60): void {
    this.line(content.padEnd(column), label.padEnd(20));
  }

  /** A SINEX block: `body` writes the lines under the heading. */
  block(name: string, heading: string, body: () => void): void {
    this.line("*", "-".repeat(79));
    this.line("+", name);
    if (heading) this.line("*", heading);
    body();
    this.line("-", name);
  }

  /** The blocks with which every SINEX-like product starts. */
  referenceBlocks(output: string, comments: readonly string[] = []): void {
    this.block("FILE/REFERENCE", `INFO_TYPE_________ ${"INFO".padEnd(60, "_")}`, () => {
      this.line(" DESCRIPTION        GNSS analysis of raw observations");
      this.line(" OUTPUT             ", output);
      this.line(" SOFTWARE           ", PROGRAM);
    });
    if (comments.length === 0) return;
    this.block("FILE/COMMENT", "", () => {
      for (const line of wrapped(comments, 79)) this.line(" ", line);
    });
  }

  /** Fortran's `Fw.d`, or `Iw` without decimals. */
  fixed(value: number, width: number, decimals = 0): string {
    const text = decimals === 0 && Number.isInteger(value) ? String(value) : value.toFixed(decimals);
    return this.fitted(value, value < 0 && Number(text) === 0 ? text.slice(1) : text, width);
  }

  /** With a two-digit exponent. */
  exponential(value: number, width: number, decimals: number): string {
    const text = (Math.abs(value) < 1e-99 ? 0 : value).toExponential(decimals);
    const at = text.indexOf("e");
    return this.fitted(value, `${text.slice(0, at)}E${text[at + 1]}${text.slice(at + 2).padStart(2, "0")}`, width);
  }

  /** An identifier, which must not be clipped. */
  name(text: string, width: number): string {
    if (text.length > width) throw this.refusal(`"${text}" does not fit ${width} columns`);
    return clipped(text, width);
  }

  /** Year to minute in `width` columns each (the year in at least 4), then the second. */
  calendar(timeS: number, width: number, secondWidth: number, decimals: number): string {
    const wholeS = Math.floor(timeS);
    const fractionS = timeS === wholeS ? 0 : Number((timeS - wholeS).toFixed(decimals));
    const { year, month, day, hour, minute, second } = toCalendar(wholeS + Math.floor(fractionS));
    const fields =
      this.fixed(month, width) + this.fixed(day, width) + this.fixed(hour, width) + this.fixed(minute, width);
    const seconds = this.fixed(second + (fractionS % 1), secondWidth, decimals);
    return this.fixed(year, Math.max(width, 4)) + fields + seconds;
  }

  /** `YYYY:DDD:SSSSS` or `YY:DDD:SSSSS`; zeros for an open bound. */
  sinexTime(timeS: number, yearDigits: 2 | 4): string {
    if (Math.abs(timeS) === Number.POSITIVE_INFINITY) return `${zeroPadded(0, yearDigits)}:000:00000`;
    const day = dayOf(Math.round(timeS));
    const { year, dayOfYear } = toYearDay(day);
    if (!(year > 1950 && year <= (yearDigits === 2 ? 2050 : 9999))) throw this.refusal(`the year is ${year}`);
    const second = Math.round(timeS) - dayStartS(day);
    return `${String(year).slice(-yearDigits)}:${zeroPadded(dayOfYear, 3)}:${zeroPadded(second, 5)}`;
  }

  refusal(cause: string): ZerodiffError {
    return new ZerodiffError("unwritable-value", `cannot write ${this.subject} as ${this.format}: ${cause}`);
  }

  bytes(): Uint8Array {
    return Buffer.from(`${this.lines.join("\n")}\n`, "latin1");
  }

  private fitted(value: number, text: string, width: number): string {
    if (!Number.isFinite(value)) throw this.refusal(`a value is ${value}`);
    if (text.length > width || Math.abs(value) >= 1e21) throw this.refusal(`${value} does not fit ${width} columns`);
    return text.padStart(width);
  }
}

/** `YYYYMMDD HHMMSS` */
export function creationStamp(timeS: number): string {
  const { year, month, day, hour, minute, second } = toCalendar(Math.round(timeS));
  const digits = (fields: number[]) => fields.map((field) => zeroPadded(field, 2)).join("");
  return `${digits([year, month, day])} ${digits([hour, minute, second])}`;
}

/** The system letter of these satellites, or `M` for a mixture. */
export function systemLetter(satellites: readonly string[]): string {
  const letters = new Set(satellites.map((satellite) => satellite[0]));
  return letters.size === 1 ? satellites[0][0] : "M";
}
