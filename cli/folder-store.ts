import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import type { Store, StoreEntry } from "../core/pipeline/store.ts";
import { ownedName } from "./owned-name.ts";

// The calls are synchronous on purpose: each worker has a thread to itself, and they cost a fraction of the others.

/** Unfinished writes lie here, inside the store so that a rename is atomic, and out of sight of any reader. */
export const STAGING_FOLDER = ".zerodiff/staging";

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? "";
const isAbsent = (error: unknown) => ["ENOENT", "ENOTDIR", "EISDIR"].includes(codeOf(error));

function explained(error: unknown, path: string): unknown {
  const options = { file: path, cause: error };
  if (["ENOSPC", "EDQUOT", "EFBIG"].includes(codeOf(error))) {
    return new ZerodiffError("disk-full", `there is no room to write it (${codeOf(error)})`, options);
  }
  if (["EACCES", "EPERM", "EROFS", "ENOTDIR", "EEXIST"].includes(codeOf(error))) {
    return new ZerodiffError("path-not-usable", `the file system refuses it (${codeOf(error)})`, options);
  }
  return error;
}

/** Runs `action`; gives undefined instead when it fails for one of the reasons that `expected` accepts. */
function attempt<T>(action: () => T, expected: (error: unknown) => boolean = isAbsent): T | undefined {
  try {
    return action();
  } catch (error) {
    if (expected(error)) return undefined;
    throw error;
  }
}

/** Follows links, as archives are often put together from them, but never into a folder that it is inside. */
function* walk(path: string, folder: string, after: string, ancestors: string[]): Generator<StoreEntry> {
  const real = attempt(() => fs.realpathSync.native(path));
  if (real === undefined || ancestors.includes(real)) return;
  const isPassable = (error: unknown) => isAbsent(error) || (codeOf(error) === "EACCES" && path.endsWith("lost+found"));
  const statOf = (name: string) =>
    attempt(
      () => fs.statSync(join(path, name)),
      (error) => isAbsent(error) || codeOf(error) === "ELOOP",
    );
  const children = (attempt(() => fs.readdirSync(path, { withFileTypes: true }), isPassable) ?? []).map((child) => {
    const isFolder = child.isSymbolicLink() ? statOf(child.name)?.isDirectory() : child.isDirectory();
    return { name: child.name, key: `${folder}${child.name}${isFolder ? "/" : ""}`, isFolder };
  });
  for (const { name, key, isFolder } of children.sort((a, b) => (a.key < b.key ? -1 : 1))) {
    if (key === `${STAGING_FOLDER}/` || (key <= after && !(isFolder && after.startsWith(key)))) continue;
    if (isFolder) yield* walk(join(path, name), key, after, [...ancestors, real]);
    else {
      const stats = statOf(name);
      if (stats?.isFile()) yield { key, size: stats.size, version: versionOf(stats) };
    }
  }
}

/** The change time is in it because a copy can keep the modification time of other content. */
const versionOf = ({ size, mtimeMs, ctimeMs }: fs.Stats): string => `${size}-${mtimeMs}-${ctimeMs}`;

export function createFolderStore(root: string): Store {
  function pathOf(key: string): string {
    if (key.startsWith("/") || key.split(/[/\\]/).includes(".."))
      throw new Error(`the key ${key} leads out of ${root}`);
    return join(root, key);
  }

  /** Gives `write` a new path in the staging folder, and removes whatever it leaves there. */
  function staged<T>(key: string, write: (temporary: string, target: string) => T): T {
    const target = pathOf(key).replace(/[/\\]$/, "");
    const temporary = join(root, STAGING_FOLDER, ownedName());
    try {
      fs.mkdirSync(dirname(temporary), { recursive: true });
      fs.mkdirSync(dirname(target), { recursive: true });
      return write(temporary, target);
    } catch (error) {
      throw explained(error, target);
    } finally {
      attempt(() => fs.rmSync(temporary, { recursive: true, force: true }));
    }
  }

  return {
    location: root,

    async get(key) {
      // zlib holds each call's buffer until the event loop turns, and a run on one thread would never let it.
      await nextTurn();
      try {
        return attempt(() => fs.readFileSync(pathOf(key)));
      } catch (error) {
        throw explained(error, pathOf(key));
      }
    },

    put: async (key, bytes) =>
      staged(key, (temporary, target) => {
        fs.writeFileSync(temporary, bytes);
        fs.renameSync(temporary, target);
      }),

    create: async (key, bytes) =>
      staged(key, (temporary, target) => {
        fs.writeFileSync(temporary, bytes);
        try {
          fs.linkSync(temporary, target);
        } catch (error) {
          if (codeOf(error) === "EEXIST" || fs.existsSync(target)) return false;
          // FAT and some network file systems have no hard links.
          fs.renameSync(temporary, target);
        }
        return true;
      }),

    async remove(keys) {
      for (const key of keys) fs.rmSync(pathOf(key), { force: true });
    },

    async *list(folder, after = "") {
      try {
        yield* walk(pathOf(folder), folder, after, []);
      } catch (error) {
        throw explained(error, (error as NodeJS.ErrnoException).path ?? root);
      }
    },

    replaceFolder: async (folder, files) =>
      staged(folder, (temporary, target) => {
        fs.mkdirSync(temporary);
        for (const { name, bytes } of files) {
          pathOf(`${folder}${name}`);
          fs.writeFileSync(join(temporary, name), bytes);
        }
        // Another run may put its folder in place between the two renames; then that one is moved aside too.
        const isTaken = (error: unknown) => ["ENOTEMPTY", "EEXIST"].includes(codeOf(error));
        for (let moved = false; !moved; ) {
          attempt(() => fs.renameSync(target, `${temporary}-old`));
          moved = attempt(() => fs.renameSync(temporary, target) ?? true, isTaken) ?? false;
          fs.rmSync(`${temporary}-old`, { recursive: true, force: true });
        }
      }),
  };
}
