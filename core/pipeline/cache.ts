import { keepRecent } from "../base/collections.ts";
import type { StageContext } from "./tasks.ts";

/** How many of each kind a worker keeps. Two days, because the next one starts while the last stations finish. */
const CAPACITY = { run: 2, work: 2, products: 2, file: 32 };

/** The value made earlier for `key`, else `make()`. A failure is not kept, and the least recently used value goes. */
export async function cached<T>(
  context: StageContext,
  kind: keyof typeof CAPACITY,
  key: string,
  make: () => Promise<T>,
): Promise<T> {
  if (!context.cache.has(kind)) context.cache.set(kind, new Map());
  const values = context.cache.get(kind) as Map<string, T>;
  return keepRecent(values, CAPACITY[kind], key, values.has(key) ? (values.get(key) as T) : await make());
}
