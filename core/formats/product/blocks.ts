import { dayFromYearDay, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import type { ProductLines } from "./reading.ts";

const [PLUS, MINUS, STAR, PERCENT] = Buffer.from("+-*%");

/**
 * Yields the block's name at each data line of a SINEX-like file, and warns when the closing `%` line is missing.
 * A last line without a line break may have been cut, and is not yielded.
 */
export function* dataLines(lines: ProductLines, onComment?: (block: string) => void): Generator<string> {
  let block = "";
  let ended = false;
  while (lines.nextFilled()) {
    const first = lines.byte(0);
    if (first === PERCENT) ended = /^%=?END/.test(lines.word());
    else if (!lines.isTerminated) break;
    else if (first === PLUS) {
      block = lines.word(1).replace(/\s+/g, " ");
      ended = false;
    } else if (first === MINUS && lines.byte(1) >= 65) block = "";
    else if (first === STAR) onComment?.(block);
    else if (block) yield block;
    else if (!ended) lines.skip("a line lies outside every block");
  }
  if (!ended) lines.warnCut(block ? `inside the block ${block}` : "before its closing line");
}

/** From `YY:DDD:SSSSS` or `YYYY:DDD:SSSSS`. All zeros mean "not stated", and give `unstatedS`. */
export function parseSinexTime(text: string | undefined, unstatedS = Number.NaN): number {
  const match = /^(\d\d|\d{4}):(\d{3}):(\d{5})$/.exec(text?.trim() ?? "");
  if (!match) return Number.NaN;
  const [year, dayOfYear, second] = match.slice(1).map(Number);
  if (year === 0 && dayOfYear === 0) return unstatedS;
  if (dayOfYear > 366 || second > SECONDS_PER_DAY) return Number.NaN;
  // SINEX 2.02, section 3: two-digit years up to 50 are in the 21st century.
  const fullYear = year > 99 ? year : year + (year <= 50 ? 2000 : 1900);
  return dayStartS(dayFromYearDay(fullYear, dayOfYear)) + second;
}

/** A start and an end, infinite where not stated; undefined when either is unreadable. */
export function parseSinexSpan(from?: string, until?: string): { fromS: number; untilS: number } | undefined {
  const fromS = parseSinexTime(from, Number.NEGATIVE_INFINITY);
  const untilS = parseSinexTime(until, Number.POSITIVE_INFINITY);
  return Number.isNaN(fromS) || Number.isNaN(untilS) ? undefined : { fromS, untilS };
}
