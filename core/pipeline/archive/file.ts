import { ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, dayStartS, type GpsSeconds, SECONDS_PER_DAY } from "../../base/time.ts";
import type { StageContext } from "../tasks.ts";
import type { Series } from "./series.ts";

export type Kind =
  | "observations"
  | "navigation"
  | "orbits"
  | "clocks"
  | "rotation"
  | "biases"
  | "code-biases"
  | "ionex"
  | "attitude"
  | "antex"
  | "ocean-loading"
  | "sinex"
  | "site-log"
  | "post-seismic"
  | "finals"
  | "gpt3"
  | "vmf"
  | "orography"
  | "atmospheric-tides"
  | "orbit-table";

/** What a file's name says, or its content where the name says too little. */
export interface Identity {
  kind: Kind;
  /** From and until. A file without one serves every day. */
  spanS?: [GpsSeconds, GpsSeconds];
  /** Four or nine characters, in capitals. */
  station?: string;
  /** The systems of an observation or navigation file: `M` for mixed, else one letter. */
  system?: string;
  series?: Series;
  samplingS?: number;
}

export interface ArchiveFile extends Identity {
  /** The store that holds it. */
  location: string;
  key: string;
  size: number;
  version: string;
}

/** As results record their inputs. */
export interface Input {
  name: string;
  sha256: string;
}

/** Results name files without their folders, so that they don't depend on how the archive is laid out. */
export const nameOf = ({ key }: { key: string }): string => key.slice(key.lastIndexOf("/") + 1);

/** How many seconds of the day the file covers. */
export function coverageS({ spanS }: Identity, day: Day): number {
  const startS = dayStartS(day);
  return spanS
    ? Math.max(0, Math.min(spanS[1], startS + SECONDS_PER_DAY) - Math.max(spanS[0], startS))
    : SECONDS_PER_DAY;
}

/** Stands for the content of these files, without reading them. */
export const versionsOf = (files: readonly ArchiveFile[]): string[] =>
  files.map(({ key, size, version }) => `${key} ${size} ${version}`);

/** Above this a file cannot be held in one buffer, and is refused before it is fetched. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

/** A `ZerodiffError` is a fault of the file. A fault of the store is a plain error, so that no result records it. */
export async function fetchFile(context: StageContext, file: ArchiveFile): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) {
    throw new ZerodiffError("limit-exceeded", "it is larger than 2 GiB", { file: nameOf(file) });
  }
  const store = await context.open(file.location);
  const bytes = await store.get(file.key).catch((cause: Error) => {
    throw new Error(cause.message, { cause });
  });
  if (!bytes) throw new Error(`${file.location}/${file.key} left the archive during the run`);
  return bytes;
}
