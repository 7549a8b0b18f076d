/** Enough requests in flight to hide the latency of S3. */
const REQUESTS_AT_ONCE = 32;

/** Like `Promise.all` over a map, with at most `limit` calls under way. After a failure no further call starts. */
export async function mapLimited<T, R>(
  items: readonly T[],
  action: (item: T) => Promise<R>,
  limit = REQUESTS_AT_ONCE,
): Promise<R[]> {
  const results: R[] = [];
  const failures: unknown[] = [];
  let next = 0;
  async function lane(): Promise<void> {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      try {
        results[index] = await action(items[index]);
      } catch (error) {
        failures.push(error);
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, lane));
  if (failures.length > 0) throw failures[0];
  return results;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

type Rank = readonly (number | string | boolean)[];

/** Sorted by the first element of `rankOf`, then the second, and so on; low first, `false` before `true`. */
export function ranked<T>(items: Iterable<T>, rankOf: (item: T) => Rank): T[] {
  const compare = (a: Rank, b: Rank) => {
    const at = a.findIndex((value, index) => value !== b[index]);
    return at < 0 ? 0 : a[at] < b[at] ? -1 : 1;
  };
  return Array.from(items, (item) => ({ item, rank: rankOf(item) }))
    .sort((a, b) => compare(a.rank, b.rank))
    .map(({ item }) => item);
}

/** Stores a value as the most recently used of a map that keeps `capacity` of them, and returns it. */
export function keepRecent<K, V>(values: Map<K, V>, capacity: number, key: K, value: V): V {
  values.delete(key);
  values.set(key, value);
  for (const oldest of values.keys()) if (values.size > capacity) values.delete(oldest);
  return value;
}
