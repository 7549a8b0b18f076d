import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { diagnostic, type Warn, ZerodiffError } from "../core/base/diagnostics.ts";
import { identify } from "../core/formats/identify.ts";
import { gzipped } from "../core/formats/product-name.ts";
import type { Source } from "../core/formats/source.ts";
import { openSource } from "../core/formats/unpack.ts";

export const warnAbout =
  (file?: string): Warn =>
  (code, cause) =>
    console.error(`warning: ${diagnostic(code, cause, file).message} [${code}]`);

export const readBytes = (path: string): Promise<Uint8Array> =>
  readFile(path).catch((cause: NodeJS.ErrnoException) => {
    throw new ZerodiffError("path-not-found", `it cannot be read as a file (${cause.code})`, { file: path, cause });
  });

/** A file named on the command line, unpacked, with the format that its content shows. */
export async function openInput(path: string): Promise<Source & ReturnType<typeof identify>> {
  const source = openSource(path, await readBytes(path), warnAbout(path));
  return { ...source, ...identify(source) };
}

/** Writes a file named on the command line, packed when its name ends in `.gz`. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, path.endsWith(".gz") ? gzipped(bytes) : bytes);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new ZerodiffError(code === "ENOSPC" ? "disk-full" : "path-not-usable", `it cannot be written (${code})`, {
      file: path,
      cause,
    });
  }
}
