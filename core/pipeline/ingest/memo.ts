/** Remembers the values of the `limit` keys that were asked for last, so that ten years take no more memory than one. */
export function createMemo<T>(limit: number): (key: string, make: () => T) => T {
  const values = new Map<string, T>();
  return (key, make) => {
    const value = values.get(key) ?? make();
    values.delete(key);
    values.set(key, value);
    const [oldest] = values.keys();
    if (values.size > limit) values.delete(oldest);
    return value;
  };
}
