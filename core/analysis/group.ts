import { groupBy } from "../base/collections.ts";

/** In the order of their keys. */
export const sortedGroups = <T>(items: Iterable<T>, keyOf: (item: T) => string): [string, T[]][] =>
  [...groupBy(items, keyOf)].sort(([a], [b]) => (a < b ? -1 : 1));
