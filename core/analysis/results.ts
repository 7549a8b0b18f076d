import { type Warn, ZerodiffError } from "../base/diagnostics.ts";
import { type Day, parseDay, toYearDay } from "../base/time.ts";
import type { Source } from "../formats/source.ts";
import { openSource } from "../formats/unpack.ts";

/** What the analyses need of a folder or bucket of results. Any `Store` will do. */
export interface Results {
  readonly location: string;
  get(key: string): Promise<Uint8Array | undefined>;
  list(folder: string): AsyncIterable<{ key: string }>;
}

export function dayFolder(day: Day): string {
  const { year, dayOfYear } = toYearDay(day);
  return `${year}/${String(dayOfYear).padStart(3, "0")}/`;
}

export const dayOfKey = (key: string): Day | undefined => parseDay(key.slice(0, 8).replace("/", "-"));

export async function keysUnder(results: Results, folder: string): Promise<string[]> {
  const keys: string[] = [];
  for await (const { key } of results.list(folder)) keys.push(key);
  return keys;
}

export async function openResult(results: Results, key: string, warn: Warn): Promise<Source | undefined> {
  const bytes = await results.get(key);
  return bytes && openSource(`${results.location}/${key}`, bytes, warn);
}

export async function readJson<T>(results: Results, key: string): Promise<T | undefined> {
  const bytes = await results.get(key);
  try {
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new ZerodiffError("results-damaged", "it is not valid JSON", { file: `${results.location}/${key}`, cause });
  }
}
