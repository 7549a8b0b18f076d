import { groupBy, mapLimited } from "../base/collections.ts";
import type { Day } from "../base/time.ts";
import { estimatesOrbits } from "../network/settings.ts";
import { coverageS } from "./archive/file.ts";
import { createMemoryStore } from "./memory-store.ts";
import { indexJob, isClaimed, jobOf } from "./plan-run.ts";
import type { RunRequest } from "./request.ts";
import { daysOf, type Job } from "./run-record.ts";
import { surveyDay } from "./survey-day.ts";
import type { StageContext, Work } from "./tasks.ts";

const RUN = "dry-run";
const DAYS_AT_ONCE = 8;

/**
 * The most that a run would have to do. It writes nothing, and judges by listings alone: every station of a day in
 * which anything has changed is counted, though the run may find some of them current.
 */
export async function estimateJob({ open }: StageContext, job: Job): Promise<Work> {
  const context = { open, cache: new Map(), memory: createMemoryStore() };
  // A dry run is refused where the run would be.
  await isClaimed(context, job);
  let record = await indexJob(context, RUN, job);
  while (!record.listing.done) record = await indexJob(context, RUN, job);

  const days = daysOf(record.listing);
  const work: Work = {
    days: days.length,
    stationDays: 0,
    daysToDo: 0,
    stationDaysToDo: 0,
    bytesToDo: 0,
    stationDaysWithoutProducts: 0,
    filesListed: record.listing.files,
  };
  const orbitKinds = estimatesOrbits(job.settings.network) ? ["orbits", "navigation"] : ["orbits"];
  async function addDay(day: Day): Promise<void> {
    const { observations, others, isCurrent } = await surveyDay(context, { out: job.out, run: RUN, day }, record);
    const stations = groupBy(observations, ({ station = "" }) => station.slice(0, 4)).size;
    const has = (kinds: string[]) => others.some((file) => kinds.includes(file.kind) && coverageS(file, day) > 0);
    work.stationDays += stations;
    if (!has(orbitKinds) || !has(["antex"])) work.stationDaysWithoutProducts += stations;
    else if (!isCurrent) {
      work.daysToDo++;
      work.stationDaysToDo += stations;
      work.bytesToDo += observations.reduce((sum, { size }) => sum + size, 0);
    }
  }
  await mapLimited(days, addDay, DAYS_AT_ONCE);
  return work;
}

export const estimateWork = (context: StageContext, request: RunRequest): Promise<Work> =>
  estimateJob(context, jobOf(request));
