import { type Warn, ZerodiffError } from "../base/diagnostics.ts";
import { type Day, dayFolder, parseDay } from "../base/time.ts";
import type { Source } from "../formats/source.ts";
import { openSource } from "../formats/unpack.ts";

/** The latest version of the results that the analyses can read. */
const SCHEMA = 1;
const MAX_DAYS_LISTED_SINGLY = 400;

/** What the analyses need of a folder or bucket of results. Any `Store` will do. */
export interface Results {
  readonly location: string;
  get(key: string): Promise<Uint8Array | undefined>;
  list(folder: string): AsyncIterable<{ key: string }>;
}

/** Both ends are included, and either may be open. */
export interface DaySpan {
  from?: Day;
  to?: Day;
}

export const inSpan = (day: Day, { from = day, to = day }: DaySpan): boolean => from <= day && day <= to;

/** The keys under the folders of the days in the span. A short span is listed day by day, as the rest may be huge. */
export async function* dayKeys(results: Results, span: DaySpan): AsyncGenerator<{ day: Day; key: string }> {
  const { from = 0, to = Number.POSITIVE_INFINITY } = span;
  const folders =
    to - from < MAX_DAYS_LISTED_SINGLY ? Array.from({ length: to - from + 1 }, (_, i) => dayFolder(from + i)) : [""];
  for (const folder of folders) {
    for await (const { key } of results.list(folder)) {
      const day = parseDay(key.slice(0, 8).replace("/", "-"));
      if (day !== undefined && inSpan(day, span)) yield { day, key };
    }
  }
}

/** Solved or rejected. */
export async function stationDays(results: Results, span: DaySpan): Promise<{ day: Day; station: string }[]> {
  const found = [];
  for await (const { day, key } of dayKeys(results, span)) {
    const station = /^.{9}stations\/([^/]+)\/solution\.json$/.exec(key)?.[1];
    if (station) found.push({ day, station });
  }
  return found;
}

export async function openResult(results: Results, key: string, warn: Warn): Promise<Source | undefined> {
  const bytes = await results.get(key);
  return bytes && openSource(`${results.location}/${key}`, bytes, warn);
}

export async function readJson<T>(results: Omit<Results, "list">, key: string): Promise<T | undefined> {
  const bytes = await results.get(key);
  if (!bytes) return undefined;
  const file = `${results.location}/${key}`;
  let record: T & { schema?: number };
  try {
    record = JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new ZerodiffError("results-damaged", "it is not valid JSON", { file, cause });
  }
  if ((record?.schema ?? 0) > SCHEMA)
    throw new ZerodiffError("newer-results", `it has schema ${record.schema}, and this release knows ${SCHEMA}`, {
      file,
    });
  return record;
}
