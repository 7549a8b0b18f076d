import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { looksLikeData, recognise } from "../core/pipeline/archive/names.ts";
import type { Origin } from "../core/pipeline/run-record.ts";
import { isS3 } from "./open-store.ts";

/** A path as the user gave it, which may be a folder, a file, or either in S3. */
export function originOf(path: string, holds: Origin["holds"]): Origin {
  if (isS3(path)) {
    const cut = path.lastIndexOf("/");
    const isFile = cut > "s3://".length && (recognise(path) !== undefined || looksLikeData(path));
    return isFile ? { location: path.slice(0, cut), file: path.slice(cut + 1), holds } : { location: path, holds };
  }
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (cause) {
    throw new ZerodiffError("path-not-found", "there is no such file or folder", { file: path, cause });
  }
  return isFolder ? { location: path, holds } : { location: dirname(resolve(path)), file: basename(path), holds };
}
