import type { Store } from "./store.ts";

export function createMemoryStore(location = "memory"): Store {
  const objects = new Map<string, { bytes: Uint8Array; version: string }>();
  let writes = 0;
  const write = (key: string, bytes: Uint8Array) => objects.set(key, { bytes, version: String(++writes) });
  return {
    location,
    get: async (key) => objects.get(key)?.bytes,
    put: async (key, bytes) => void write(key, bytes),
    create: async (key, bytes) => !objects.has(key) && write(key, bytes).has(key),
    async remove(keys) {
      for (const key of keys) objects.delete(key);
    },
    async *list(folder, after = "") {
      for (const key of [...objects.keys()].filter((key) => key.startsWith(folder) && key > after).sort()) {
        const object = objects.get(key);
        if (object) yield { key, size: object.bytes.length, version: object.version };
      }
    },
  };
}
