import { mapLimited } from "../base/collections.ts";
import { type Diagnostic, diagnostic } from "../base/diagnostics.ts";
import { formatDay } from "../base/time.ts";
import { networkAlgorithm } from "./build.generated.ts";
import type { DayOutcome } from "./day-record.ts";
import { type DayWork, loadWork, type Receipt } from "./day-work.ts";
import { finishDay, isTransient } from "./finish-day.ts";
import { networkFolder, runKeys, SOLUTION, workKeys } from "./layout.ts";
import { isIntact, withdraw } from "./publish.ts";
import { digest, readRecord, requireRecord, writeRecord } from "./records.ts";
import type { NetworkRecord } from "./results.ts";
import { type Job, loadRun, workStore } from "./run-record.ts";
import type { Store } from "./store.ts";
import { toleratedRejections } from "./strategy.ts";
import { networkStrategy, strategyConflict } from "./strategy-guard.ts";
import type { DayRef, RoundPlan, RoundRef, StageContext } from "./tasks.ts";

/** How the day's stations ended, and the key that their network solution has. */
export interface Gathered {
  receipts: Receipt[];
  networkKey: string;
}

/** What a task of the network stage leaves for the next round. */
export interface TaskReceipt {
  published: boolean;
  reason?: Diagnostic;
}

type Ending = Pick<DayOutcome, "hasNetwork" | "reason">;

const lost = (what: string, { day }: DayRef) =>
  diagnostic("task-failed", `The task for ${what} on ${formatDay(day)} did not finish`);

async function gather(workData: Store, ref: DayRef, job: Job, work: DayWork): Promise<Gathered> {
  const keys = workKeys(ref.run, ref.day);
  const receipts = await mapLimited(work.stations, async ({ station, current }): Promise<Receipt> => {
    const receipt = current ?? (await readRecord<Receipt>(workData, keys.receipt(station)));
    return receipt ?? { station, status: "rejected", reused: false, reason: lost(station, ref) };
  });
  const solved = receipts.filter(({ status }) => status === "solved").map(({ station, key }) => [station, key]);
  const gathered = {
    receipts,
    networkKey: digest(networkAlgorithm, networkStrategy(job.settings), work.networkInputsKey, solved),
  };
  await writeRecord(workData, keys.gathered, gathered);
  return gathered;
}

/** How the day ends without a new network solution; undefined when it needs one. */
async function endingAtStart(
  out: Store,
  { day }: DayRef,
  job: Job,
  work: DayWork,
  { receipts, networkKey }: Gathered,
): Promise<Ending | undefined> {
  const none = (reason?: Diagnostic) => ({ hasNetwork: false, reason });
  const rejected = receipts.filter(({ status }) => status === "rejected").length;
  if (rejected > toleratedRejections(job.settings, receipts.length)) {
    const cause = `${rejected} of the ${receipts.length} stations of ${formatDay(day)} are rejected, and the limit is ${job.settings.maxRejected}`;
    return none(diagnostic("too-many-rejections", cause));
  }
  if (job.stationsOnly) return none();
  if (rejected === receipts.length)
    return none(work.reason ?? diagnostic("nothing-solved", `No station of ${formatDay(day)} is solved`));

  const folder = networkFolder(day);
  const existing = await readRecord<NetworkRecord>(out, folder + SOLUTION);
  if (existing?.key === networkKey && (await isIntact(out, folder, existing.files))) return { hasNetwork: true };
  const conflict = existing && !job.overwrite && strategyConflict(existing.strategy, networkStrategy(job.settings));
  return conflict ? none(diagnostic("strategy-conflict", conflict, `${job.out}/${folder}`)) : undefined;
}

/** How the day ends after the round before `ref.round`; undefined when it goes on. */
async function endingAfterRound(workData: Store, ref: RoundRef): Promise<Ending | undefined> {
  const keys = workKeys(ref.run, ref.day);
  const { tasks } = await requireRecord<{ tasks: string[] }>(workData, keys.round(ref.round - 1));
  const receipts = await mapLimited(
    tasks,
    async (task): Promise<TaskReceipt> =>
      (await readRecord<TaskReceipt>(workData, keys.task(task))) ?? {
        published: false,
        reason: lost(`step ${task} of the network`, ref),
      },
  );
  const last = receipts.find(({ published, reason }) => published || reason);
  return last && { hasNetwork: last.published, reason: last.reason };
}

/**
 * Call it with round 0 once the day's stations have ended, and again after each round of network tasks. It gives the
 * next round's tasks, or finishes the day.
 */
export async function advanceDay(context: StageContext, { out, run, day, round }: RoundRef): Promise<RoundPlan> {
  const ref = { out, run, day, round };
  const [results, workData] = await Promise.all([context.open(out), workStore(context, ref)]);
  const keys = workKeys(run, day);
  const finished = await readRecord<DayOutcome>(workData, runKeys(run).dayOutcome(day));
  if (finished) return { ...ref, done: true, tasks: [], reason: finished.reason };

  const [{ job }, work] = await Promise.all([loadRun(context, ref), loadWork(context, ref)]);
  const gathered =
    round === 0 ? await gather(workData, ref, job, work) : await requireRecord<Gathered>(workData, keys.gathered);
  let ending =
    round === 0 ? await endingAtStart(results, ref, job, work, gathered) : await endingAfterRound(workData, ref);
  if (!ending) {
    const { planRound } = await import("./network-step.ts");
    const { tasks, reason } = await planRound(context, ref);
    if (tasks) {
      await writeRecord(workData, keys.round(round), { tasks });
      return { ...ref, done: false, tasks, round: round + 1 };
    }
    ending = { hasNetwork: false, reason };
  }
  // Earlier products that no longer follow from the day's stations go, unless the cause may pass.
  const mayPass = [ending, ...gathered.receipts].some(({ reason }) => isTransient(reason));
  if (ending.reason && !mayPass && !job.stationsOnly) await withdraw(results, networkFolder(day));
  await finishDay(context, ref, work, gathered.receipts, ending);
  return { ...ref, done: true, tasks: [], reason: ending.reason };
}
