import { ranked } from "../../base/collections.ts";
import { type ArchiveFile, nameOf } from "./file.ts";

const isMerged = ({ station = "" }: ArchiveFile) => /^(BRD|AUTO)/.test(station);

/** A file merged from many stations is enough by itself. Else up to `limit`: merged, mixed and large ones first. */
export function navigationFiles(files: readonly ArchiveFile[], limit: number): ArchiveFile[] {
  const sorted = ranked(files, (file) => [!isMerged(file), file.system !== "M", -file.size, nameOf(file)]);
  const complete = sorted.filter((file) => isMerged(file) && file.system === "M");
  // The second is there in case the first is damaged.
  return complete.length > 0 ? complete.slice(0, Math.min(2, limit)) : sorted.slice(0, limit);
}
