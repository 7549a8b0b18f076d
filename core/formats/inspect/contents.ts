import { rounded } from "../../base/statistics.ts";
import { formatTime } from "../../base/time.ts";
import type { Source } from "../source.ts";

/** NaN and undefined are empty cells. */
type Cell = string | number | undefined;
export type Facts = Record<string, unknown>;

/** What a file holds: a summary, and, except for a model table, its records. */
export interface Contents {
  facts: Facts;
  /** The headings, apart by commas. */
  columns?: string;
  rows?(): Iterable<Cell[]>;
}

export type Inspector = (source: Source) => Contents;

export const NOT_READ = "zerodiff recognises this file, and has no use for it";

/** Undefined for an open bound. */
export const timeOf = (timeS: number): string | undefined =>
  Number.isFinite(timeS) ? formatTime(Math.floor(timeS), rounded(timeS - Math.floor(timeS), 6)) : undefined;

/** The number of distinct times, and the first and the last. */
export function spanOf(series: Iterable<number>[]): Facts {
  const distinct = new Set<number>();
  for (const times of series) for (const timeS of times) distinct.add(timeS);
  const sorted = Float64Array.from(distinct).sort();
  return { epochs: sorted.length, first: timeOf(sorted[0]), last: timeOf(sorted[sorted.length - 1]) };
}

/** How often each name occurs. */
export function tally(names: Iterable<string>): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries([...counts].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The number of distinct satellites per system. */
export const bySystem = (satellites: Iterable<string>): Record<string, number> =>
  tally(Array.from(new Set(satellites), (satellite) => satellite[0]));

/** Text is quoted where needed, and gets a leading apostrophe where a spreadsheet would run it as a formula. */
export function csvLine(cells: readonly Cell[]): string {
  const texts = cells.map((cell) => {
    if (typeof cell === "number") return Number.isNaN(cell) ? "" : String(Number(cell.toPrecision(15)));
    const text = (cell ?? "").replace(/\p{Cc}/gu, " ").replace(/^\s*[=+\-@]/, "'$&");
    return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${texts.join(",")}\n`;
}
