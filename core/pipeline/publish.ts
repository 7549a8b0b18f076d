import { mapLimited } from "../base/collections.ts";
import { SOLUTION } from "./layout.ts";
import { encodeRecord, listAll, removeFolder, sha256 } from "./records.ts";
import type { NamedBytes, Store } from "./store.ts";

export interface FileRecord {
  name: string;
  size: number;
  sha256: string;
}

/**
 * Makes a solution and its files visible, whole or not at all. Where the store cannot replace a folder in one step,
 * `solution.json` is the mark: it goes first and comes back last, so that the files beside it are always its own.
 */
export async function publish(out: Store, folder: string, solution: object, files: readonly NamedBytes[]) {
  const records = files.map(({ name, bytes }): FileRecord => ({ name, size: bytes.length, sha256: sha256(bytes) }));
  const mark = { name: SOLUTION, bytes: encodeRecord({ ...solution, files: records }, 2) };
  // Another run may have published the same meanwhile, and may be reading it by now.
  const published = await out.get(folder + SOLUTION);
  if (published && Buffer.compare(published, mark.bytes) === 0 && (await isIntact(out, folder, records))) return;
  if (out.replaceFolder) return out.replaceFolder(folder, [...files, mark]);
  const present = (await listAll(out, folder)).map(({ key }) => key);
  const stale = present.filter((key) => !files.some(({ name }) => folder + name === key));
  if (stale.includes(folder + SOLUTION)) await out.remove([folder + SOLUTION]);
  const others = stale.filter((key) => key !== folder + SOLUTION);
  if (others.length > 0) await out.remove(others);
  await mapLimited(files, ({ name, bytes }) => out.put(folder + name, bytes));
  await out.put(folder + SOLUTION, mark.bytes);
}

export async function withdraw(out: Store, folder: string): Promise<void> {
  if ((await listAll(out, folder)).length === 0) return;
  if (out.replaceFolder) return out.replaceFolder(folder, []);
  await out.remove([folder + SOLUTION]);
  await removeFolder(out, folder);
}

/** Whether every file that a solution lists is still beside it, unchanged. */
export async function isIntact(out: Store, folder: string, files: readonly FileRecord[]): Promise<boolean> {
  const checks = await mapLimited(files, async (file) => {
    const bytes = await out.get(folder + file.name);
    return bytes !== undefined && sha256(bytes) === file.sha256;
  });
  return checks.every(Boolean);
}
