import { keepRecent } from "../../base/collections.ts";

/** Remembers the values of the `limit` keys that were asked for last, so that ten years take no more memory than one. */
export function createMemo<T>(limit: number): (key: string, make: () => T) => T {
  const values = new Map<string, T>();
  return (key, make) => keepRecent(values, limit, key, values.get(key) ?? make());
}
