import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { mapLimited } from "../../core/base/collections.ts";
import { formatDay } from "../../core/base/time.ts";
import { driveDays, type Executor } from "../../core/pipeline/drive.ts";
import { createMemoryStore } from "../../core/pipeline/memory-store.ts";
import { listAll } from "../../core/pipeline/records.ts";
import type { Job } from "../../core/pipeline/run-record.ts";
import { planJob, skipIfCurrent, summarize } from "../../core/pipeline/stages.ts";
import type { DayRef, RunOutcome, RunPlan, StageContext } from "../../core/pipeline/tasks.ts";
import { tuneForOneStation } from "../launch/tune-engine.ts";
import { ownedName } from "../owned-name.ts";
import { RunFailure } from "../run-failure.ts";
import { createContext } from "./context.ts";
import { cleanUp } from "./housekeeping.ts";
import { Progress } from "./progress.ts";
import { replyTo, type Send, type Stages } from "./worker.ts";

/** The store's own client has already retried. These are for a crashed thread, or another run in the same folder. */
const ATTEMPTS = 3;
const RETRY_DELAY_MS = 200;
const SURVEYS_AT_ONCE = 8;
/** These would meet every further task too, so they end the run. */
const FATAL = ["disk-full", "newer-results"];

type Result<K extends keyof Stages> = Stages[K] extends (...input: never) => Promise<infer T> ? T : never;

function createExecutor(send: Send, progress: Progress): Executor {
  let fatal: RunFailure | undefined;
  async function call<K extends keyof Stages>(stage: K, input: DayRef, what: string): Promise<Result<K> | undefined> {
    for (let attempt = 1; ; attempt++) {
      if (fatal) throw fatal;
      const reply = await send({ stage, input });
      if ("value" in reply) return reply.value as Result<K>;
      const { code = "", message } = reply.error;
      if (FATAL.includes(code)) fatal = new RunFailure(code, message);
      else if (attempt === ATTEMPTS) return void progress.lost(`${formatDay(input.day)} ${what}`, message);
      else await sleep(attempt * RETRY_DELAY_MS);
    }
  }
  return {
    async planDay(ref) {
      const plan = await call("planDay", ref, "planning");
      if (plan) progress.planned(plan);
      return plan;
    },
    async runStationTask(ref) {
      const outcome = await call("runStationTask", ref, ref.station);
      if (outcome) progress.station(ref.day, outcome);
      return outcome;
    },
    async advanceDay(ref) {
      const plan = await call("advanceDay", ref, "network");
      if (plan?.done) progress.finished(plan, ref.round > 0);
      return plan;
    },
    async runNetworkStep(ref) {
      const outcome = await call("runNetworkStep", ref, `network step ${ref.task}`);
      progress.warn(outcome?.warnings ?? []);
      return outcome;
    },
  };
}

/** Moves the run's working data to the results' store, where threads can share it and it takes no memory. */
async function leaveMemory(context: StageContext, out: string): Promise<void> {
  const { memory } = context;
  if (!memory) return;
  context.memory = undefined;
  const store = await context.open(out);
  await mapLimited(await listAll(memory, ""), async ({ key }) => store.put(key, (await memory.get(key)) as Uint8Array));
}

async function solveDays(context: StageContext, plan: RunPlan, jobs: number, progress: Progress): Promise<void> {
  const { out, run } = plan;
  // A day that cannot be surveyed here is left to the stage, which retries and reports it.
  const skipped = await mapLimited(
    plan.days,
    (day) => skipIfCurrent(context, { out, run, day }).catch(() => undefined),
    SURVEYS_AT_ONCE,
  );
  const days = plan.days.filter((_, index) => !skipped[index]);
  const current = skipped.reduce((sum, day) => sum + (day?.current ?? 0), 0);
  progress.skipped(current);
  const stationDays = plan.stationDays - current;
  if (plan.stationDays === 1) tuneForOneStation();

  // Threads load the built worker, which is not there when the command runs from its source.
  const threads = import.meta.url.endsWith(".ts") || days.length === 0 ? 1 : Math.min(jobs, stationDays);
  if (threads <= 1) {
    const here: Send = (call) => replyTo(context, call);
    return driveDays(createExecutor(here, progress), { ...plan, days }, { days: 1, tasks: 1 });
  }
  await leaveMemory(context, out);
  const pool = (await import("./pool.ts")).createPool(threads);
  // A further day keeps the threads busy while one day is planned, or is in its network stage.
  const atOnce = { days: 1 + Math.ceil((threads * days.length) / stationDays), tasks: threads };
  // The threads take a while to start, in which this one makes the first call: it plans the first day.
  let calls = 0;
  const send: Send = (call) => (calls++ === 0 ? replyTo(createContext(), call) : pool.call(call));
  await driveDays(createExecutor(send, progress), { ...plan, days }, atOnce).finally(pool.close);
}

/** Runs a job on this machine, on up to `jobs` threads. Throws when the run has failed. */
export async function runJob(job: Job, jobs = availableParallelism()): Promise<RunOutcome> {
  const context: StageContext = { ...createContext(), memory: createMemoryStore() };
  const ref = { out: job.out, run: ownedName() };
  const progress = new Progress();
  try {
    let plan = await planJob(context, ref.run, job);
    while (!plan.done) {
      await leaveMemory(context, job.out);
      plan = await planJob(context, ref.run, job);
    }
    progress.started(plan);
    await solveDays(context, plan, jobs, progress);
    let outcome = await summarize(context, ref);
    while (!outcome.done) outcome = await summarize(context, ref);
    progress.ended(outcome);
    if (outcome.reason) throw new RunFailure(outcome.reason.code, outcome.reason.message);
    return outcome;
  } finally {
    progress.clear();
    // What is left now, the next run removes. A failure here must not hide why the run ended.
    await cleanUp(context, ref).catch(() => {});
  }
}
