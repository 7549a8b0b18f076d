import { createHash } from "node:crypto";
import { ZerodiffError } from "../base/diagnostics.ts";
import type { Store, StoreEntry } from "./store.ts";

/** The version of every JSON file that the pipeline writes. Fields may be added within it, but never changed. */
export const SCHEMA = 1;

export const sha256 = (bytes: Uint8Array | string): string => createHash("sha256").update(bytes).digest("hex");

/** A key for plain data. 128 bits leave no chance of a collision among the results of any archive. */
export const digest = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 32);

/** Indented for people, or compact for records that only zerodiff reads. */
export const encodeRecord = (value: object, indent?: number): Uint8Array =>
  Buffer.from(`${JSON.stringify({ schema: SCHEMA, ...value }, null, indent)}\n`);

export const writeRecord = (store: Store, key: string, value: object, indent?: number): Promise<void> =>
  store.put(key, encodeRecord(value, indent));

/** Undefined when it is absent or damaged: whatever it recorded is then done again. */
export async function readRecord<T>(store: Store, key: string): Promise<T | undefined> {
  const bytes = await store.get(key);
  let record: { schema?: unknown } | null;
  try {
    record = bytes ? JSON.parse(new TextDecoder().decode(bytes)) : null;
  } catch {
    return undefined;
  }
  if (typeof record?.schema === "number" && record.schema > SCHEMA) {
    throw new ZerodiffError("newer-results", `it has schema ${record.schema}, and this release knows ${SCHEMA}`, {
      file: `${store.location}/${key}`,
    });
  }
  return record?.schema === SCHEMA ? (record as T) : undefined;
}

/** For working data that an earlier stage of the run has written. */
export async function requireRecord<T>(store: Store, key: string): Promise<T> {
  const record = await readRecord<T>(store, key);
  if (record) return record;
  throw new ZerodiffError("run-not-found", "this part of the run's working data is gone", {
    file: `${store.location}/${key}`,
  });
}

export async function listAll(store: Store, folder: string): Promise<StoreEntry[]> {
  const entries: StoreEntry[] = [];
  for await (const entry of store.list(folder)) entries.push(entry);
  return entries;
}

export async function removeFolder(store: Store, folder: string): Promise<void> {
  const keys = (await listAll(store, folder)).map(({ key }) => key);
  if (keys.length > 0) await store.remove(keys);
}
