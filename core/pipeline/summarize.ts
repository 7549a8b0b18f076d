import { mapLimited } from "../base/collections.ts";
import { type Diagnostic, diagnostic } from "../base/diagnostics.ts";
import { formatDay } from "../base/time.ts";
import { type DayOutcome, emptyTally, sumTallies } from "./day-record.ts";
import { runKeys } from "./layout.ts";
import { listAll, readRecord, writeRecord } from "./records.ts";
import { daysOf, loadRun, type RunRecord, workStore } from "./run-record.ts";
import type { Store } from "./store.ts";
import { updateSummary } from "./summary.ts";
import type { RunOutcome, RunProgress, RunRef, StageContext } from "./tasks.ts";

const MAX_WARNINGS = 100;

/** Of the days that have ended. */
async function readOutcomes(work: Store, run: string): Promise<Map<string, DayOutcome>> {
  const entries = await listAll(work, runKeys(run).dayOutcomes);
  const outcomes = await mapLimited(entries, async ({ key }) => ({
    key,
    outcome: await readRecord<DayOutcome>(work, key),
  }));
  return new Map(outcomes.flatMap(({ key, outcome }) => (outcome ? [[key, outcome]] : [])));
}

function judge(ref: RunRef, { job, listing }: RunRecord, ended: Map<string, DayOutcome>): RunOutcome {
  const outcomes = daysOf(listing).map((day): DayOutcome => {
    const failure = diagnostic("task-failed", `The tasks of ${formatDay(day)} did not finish`);
    const rejected = listing.stationCounts[day];
    const lost = {
      ...emptyTally(),
      rejected,
      reasons: { [failure.code]: rejected },
      hasNetwork: false,
      failure,
      warnings: [],
    };
    return ended.get(runKeys(ref.run).dayOutcome(day)) ?? lost;
  });
  const refusals = listing.refused.map(({ code }) => ({ ...emptyTally(), rejected: 1, reasons: { [code]: 1 } }));
  const tally = sumTallies([...outcomes, ...refusals]);
  let reason: Diagnostic | undefined = outcomes.find(({ failure }) => failure)?.failure;
  if (tally.solved === 0)
    reason ??= diagnostic("nothing-solved", `None of the ${tally.rejected} station-days is solved`, job.out);
  return {
    ...ref,
    ...tally,
    done: true,
    status: reason ? "failed" : "succeeded",
    reason,
    days: outcomes.length,
    networks: outcomes.filter(({ hasNetwork }) => hasNetwork).length,
    warnings: [...listing.refused, ...listing.warnings, ...outcomes.flatMap(({ warnings }) => warnings)].slice(
      0,
      MAX_WARNINGS,
    ),
  };
}

/** Brings the summary, the time series and the report up to date, and then judges the run. Repeat it until done. */
export async function summarize(context: StageContext, { out, run }: RunRef): Promise<RunOutcome> {
  const ref = { out, run };
  const [results, work, record] = await Promise.all([
    context.open(out),
    workStore(context, ref),
    loadRun(context, ref),
  ]);
  const present = record.job.stationsOnly ? undefined : (await import("./present.ts")).present;
  if (!(await updateSummary(results, present))) {
    return { ...ref, ...emptyTally(), done: false, status: "succeeded", days: 0, networks: 0, warnings: [] };
  }
  const outcome = judge(ref, record, await readOutcomes(work, run));
  await writeRecord(work, runKeys(run).outcome, outcome);
  return outcome;
}

/** How far a run has come, by whole days. */
export async function readProgress(context: StageContext, ref: RunRef): Promise<RunProgress> {
  const work = await workStore(context, ref);
  const keys = runKeys(ref.run);
  const listing = (await readRecord<RunRecord>(work, keys.record))?.listing;
  const counts = Object.values(listing?.stationCounts ?? {});
  const planned = {
    planned: listing?.done ?? false,
    days: counts.length,
    stationDays: counts.reduce((sum, count) => sum + count, 0),
  };
  const outcome = await readRecord<RunOutcome>(work, keys.outcome);
  if (outcome) return { ...planned, ...sumTallies([outcome]), daysDone: outcome.days };
  const outcomes = [...(await readOutcomes(work, ref.run)).values()];
  return { ...planned, ...sumTallies(outcomes), daysDone: outcomes.length };
}
