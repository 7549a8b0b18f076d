import { collectInto, ZerodiffError } from "../base/diagnostics.ts";
import { formatDay, parseDay } from "../base/time.ts";
import { estimatesOrbits } from "../network/settings.ts";
import { ORBIT_TABLE_KINDS } from "../orbits/table-names.ts";
import { addToIndex } from "./archive/file-index.ts";
import { emptyListing, findEntry, listStep } from "./archive/listing.ts";
import { stationFilter } from "./archive/stations.ts";
import { runKeys, STRATEGY_KEY } from "./layout.ts";
import { loadFrame } from "./products/metadata.ts";
import { ProductReader } from "./products/reader.ts";
import { encodeRecord, readRecord, writeRecord } from "./records.ts";
import type { RunRequest } from "./request.ts";
import { daysOf, type Job, ofThisRelease, type RunRecord, workStore } from "./run-record.ts";
import { ALGORITHM } from "./software.ts";
import { settingsOf } from "./strategy.ts";
import { networkStrategy, strategyConflict } from "./strategy-guard.ts";
import type { RunPlan, StageContext } from "./tasks.ts";

export const jobOf = ({
  archive,
  out,
  from,
  to,
  stations,
  tables = [],
  overwrite = false,
  strategy,
}: RunRequest): Job => ({
  origins: [
    { location: archive, holds: "anything" },
    ...tables.map((location) => ({ location, holds: "tables" as const })),
  ],
  out,
  from: from ? parseDay(from) : undefined,
  to: to ? parseDay(to) : undefined,
  stations,
  overwrite,
  stationsOnly: false,
  settings: settingsOf(strategy),
});

/** Reads the frame at once, so that a wrong one stops the run rather than each of its days. */
async function findFrame(context: StageContext, path: string): Promise<RunRecord["frame"]> {
  const [, folder = ".", name] = /^(?:(.*)[/\\])?(.*)$/s.exec(path) ?? [];
  const location = folder || "/";
  const file = { ...(await findEntry(context, location, name)), location, kind: "sinex" as const };
  await loadFrame(new ProductReader(context, [], 0), file);
  return file;
}

function checkListing({ job, listing }: RunRecord): void {
  const days = daysOf(listing);
  if (days.length === 0) {
    const range = [job.from && ` from ${formatDay(job.from)}`, job.to && ` to ${formatDay(job.to)}`].join("");
    const whose = job.stations ? ` of ${job.stations.slice(0, 10).join(", ")}` : "";
    const faults = [...listing.refused, ...listing.warnings].slice(0, 5).map(({ message }) => ` ${message}`);
    const cause = `none of the ${listing.files} files holds observations${whose}${range}.${faults.join("")}`;
    throw new ZerodiffError("nothing-to-do", cause, { file: job.stationsOnly ? undefined : job.origins[0].location });
  }
  const missing = ORBIT_TABLE_KINDS.filter((kind) => !listing.orbitTables.includes(kind));
  if (estimatesOrbits(job.settings.network) && missing.length > 0) {
    throw new ZerodiffError("orbit-table-missing", `Orbit determination lacks ${missing.join(", ")}`);
  }
  const warn = collectInto(listing.warnings, job.origins[0].location);
  const absent = job.stations?.filter((name) => !listing.found.some(stationFilter([name]))) ?? [];
  if (absent.length > 0) warn("no-observations", `it has no observations of ${absent.join(", ")} on the chosen days`);
  const gaps = (job.to ?? days[days.length - 1]) - (job.from ?? days[0]) + 1 - days.length;
  if (gaps > 0 && (job.from || job.to)) warn("no-observations", `it has no observations on ${gaps} of the chosen days`);
}

/** Whether the job's location is already that of its strategy. Throws when it is another's, and may not be taken. */
export async function isClaimed(context: StageContext, job: Job): Promise<boolean> {
  const claimed = await readRecord<object>(await context.open(job.out), STRATEGY_KEY);
  const conflict = claimed && strategyConflict(claimed, networkStrategy(job.settings));
  if (conflict && !job.overwrite) throw new ZerodiffError("strategy-conflict", conflict, { file: job.out });
  return claimed !== undefined && !conflict;
}

/** One location holds one strategy's results. Of two runs that start at once, the first to claim it has it. */
async function claimLocation(context: StageContext, job: Job): Promise<void> {
  const out = await context.open(job.out);
  const claim = encodeRecord(networkStrategy(job.settings), 2);
  if (!(await out.create(STRATEGY_KEY, claim)) && !(await isClaimed(context, job))) await out.put(STRATEGY_KEY, claim);
}

/** Takes the listing and indexing of a job's files one step further. Writes only working data. */
export async function indexJob(context: StageContext, run: string, job: Job, budget?: number): Promise<RunRecord> {
  if (!/^[\w-]{1,80}$/.test(run)) throw new ZerodiffError("invalid-option", `"${run}" cannot name a run`);
  const work = await workStore(context, job);
  const key = runKeys(run).record;
  const record = (await readRecord<RunRecord>(work, key)) ?? {
    algorithm: ALGORITHM,
    job,
    frame: job.settings.frame && !job.stationsOnly ? await findFrame(context, job.settings.frame) : undefined,
    listing: emptyListing(),
  };
  if (ofThisRelease(record).listing.done) return record;
  await addToIndex(work, run, job, record.listing, await listStep(context, job, record.listing, budget));
  if (record.listing.done) checkListing(record);
  await writeRecord(work, key, record);
  return record;
}

export async function planJob(context: StageContext, run: string, job: Job, budget?: number): Promise<RunPlan> {
  const { listing } = await indexJob(context, run, job, budget);
  if (listing.done && !job.stationsOnly) await claimLocation(context, job);
  const stationDays = Object.values(listing.stationCounts).reduce((sum, count) => sum + count, 0);
  return { out: job.out, run, done: listing.done, days: listing.done ? daysOf(listing) : [], stationDays };
}

/** Lists and indexes the archive. Call it again with the same input until the plan is done. */
export const planRun = (
  context: StageContext,
  { run, request }: { run: string; request: RunRequest },
): Promise<RunPlan> => planJob(context, run, jobOf(request));
