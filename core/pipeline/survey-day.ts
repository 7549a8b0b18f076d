import { type ArchiveFile, versionsOf } from "./archive/file.ts";
import { filesOfDay } from "./archive/file-index.ts";
import { archiveNameOf, stationFilter } from "./archive/stations.ts";
import { networkAlgorithm, stationAlgorithm } from "./build.generated.ts";
import { type DayRecord, listStored, type Stored } from "./day-record.ts";
import { dayRecordKey } from "./layout.ts";
import { digest, readRecord } from "./records.ts";
import { type RunRecord, workStore } from "./run-record.ts";
import { networkStrategy } from "./strategy-guard.ts";
import type { DayRef, StageContext } from "./tasks.ts";

/** What the listings say about a day, before any input is read. */
export interface Survey {
  /** Of the stations that the run is about. */
  observations: ArchiveFile[];
  others: ArchiveFile[];
  fingerprint: string;
  previous?: DayRecord;
  stored: Stored;
  /** The last run had the same files and strategy, and nobody has touched its results. */
  isCurrent: boolean;
}

export async function surveyDay(
  context: StageContext,
  { run, day }: DayRef,
  { job, frame, listing }: RunRecord,
): Promise<Survey> {
  const out = await context.open(job.out);
  const [files, previous, stored] = await Promise.all([
    filesOfDay(await workStore(context, job), run, listing, day),
    readRecord<DayRecord>(out, dayRecordKey(day)),
    listStored(out, day),
  ]);
  // A run for some stations adds to a day: it does not take the others out of its network, unless told to.
  const kept = job.overwrite ? [] : [...stored.stations.keys()].map(archiveNameOf);
  const isWanted = stationFilter(job.stations && [...job.stations, ...kept]);
  const observations = files.filter(({ kind, station = "" }) => kind === "observations" && isWanted(station));
  const others = files.filter(({ kind }) => kind !== "observations");
  const fingerprint = digest(
    versionsOf([...observations, ...others, ...(frame ? [frame] : [])]),
    observations.map(({ station = "" }) => listing.longNames[station.slice(0, 4)]?.length > 1),
    networkStrategy(job.settings),
    [job.settings.maxRejected, job.stationsOnly, stationAlgorithm, networkAlgorithm],
  );
  const isCurrent = previous?.fingerprint === fingerprint && previous.stored === stored.whole;
  return { observations, others, fingerprint, previous, stored, isCurrent };
}
