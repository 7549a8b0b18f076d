import { mapLimited } from "../../base/collections.ts";
import type { Day } from "../../base/time.ts";
import { runKeys } from "../layout.ts";
import { requireRecord, writeRecord } from "../records.ts";
import type { Job, Listing } from "../run-record.ts";
import type { Store } from "../store.ts";
import { type ArchiveFile, coverageS } from "./file.ts";
import { daysTouched } from "./listing.ts";

// The archive is listed once a run, and its files are sorted into blocks of days. A day then reads one block,
// whatever the archive's layout. Larger blocks make fewer writes when the layout is by station.
const DAYS_PER_BLOCK = 8;
const UNDATED = "undated";

const blockOf = (day: Day) => String(Math.floor(day / DAYS_PER_BLOCK));
/** Orbits, Earth rotation and weather grids of the neighbouring days are used too. */
const marginOf = ({ kind }: ArchiveFile) => (kind === "orbits" || kind === "rotation" || kind === "vmf" ? 1 : 0);
const keyOf = (run: string, part: number, block: string) => `${runKeys(run).index}${block}/${part}.json`;

/** Stores the files of one step of the listing as a further part of the index. */
export async function addToIndex(work: Store, run: string, job: Job, listing: Listing, files: ArchiveFile[]) {
  const blocks = new Map<string, ArchiveFile[]>();
  for (const file of files) {
    for (const block of new Set(file.spanS ? daysTouched(file.spanS, job, marginOf(file)).map(blockOf) : [UNDATED])) {
      if (!blocks.has(block)) blocks.set(block, []);
      blocks.get(block)?.push(file);
    }
  }
  await mapLimited([...blocks], ([block, files]) =>
    writeRecord(work, keyOf(run, listing.parts.length, block), { files }),
  );
  listing.parts.push([...blocks.keys()]);
}

/** Every file that may bear on the day, in the order of the listing. */
export async function filesOfDay(work: Store, run: string, listing: Listing, day: Day): Promise<ArchiveFile[]> {
  const keys = [blockOf(day), UNDATED].flatMap((block) =>
    listing.parts.flatMap((blocks, part) => (blocks.includes(block) ? [keyOf(run, part, block)] : [])),
  );
  const parts = await mapLimited(keys, (key) => requireRecord<{ files: ArchiveFile[] }>(work, key));
  return parts
    .flatMap(({ files }) => files)
    .filter((file) => [day, day - marginOf(file), day + marginOf(file)].some((near) => coverageS(file, near) > 0));
}
