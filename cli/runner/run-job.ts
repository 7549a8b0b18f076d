import { availableParallelism } from "node:os";
import { formatDay } from "../../core/base/time.ts";
import { driveDays, type Executor } from "../../core/pipeline/drive.ts";
import { createMemoryStore } from "../../core/pipeline/memory-store.ts";
import { listAll } from "../../core/pipeline/records.ts";
import type { Job } from "../../core/pipeline/run-record.ts";
import { planJob, summarize } from "../../core/pipeline/stages.ts";
import type { DayRef, RunOutcome, RunPlan, StageContext } from "../../core/pipeline/tasks.ts";
import { ownedName } from "../owned-name.ts";
import { RunFailure } from "../run-failure.ts";
import { createContext } from "./context.ts";
import { cleanUp } from "./housekeeping.ts";
import type { Pool } from "./pool.ts";
import { Progress } from "./progress.ts";
import { replyTo, type Stages } from "./worker.ts";

/** A call that fails is made once more: the store's own client has already retried what is worth it. */
const ATTEMPTS = 2;
/** These would meet every further task too, so they end the run. */
const FATAL = ["disk-full", "newer-results"];

type Result<K extends keyof Stages> = Stages[K] extends (...input: never) => Promise<infer T> ? T : never;

function createExecutor(pool: Pool, progress: Progress): Executor {
  let fatal: RunFailure | undefined;
  async function call<K extends keyof Stages>(stage: K, input: DayRef, what: string): Promise<Result<K> | undefined> {
    for (let attempt = 1; ; attempt++) {
      if (fatal) throw fatal;
      const reply = await pool.call({ stage, input });
      if ("value" in reply) return reply.value as Result<K>;
      const { code = "", message } = reply.error;
      if (FATAL.includes(code)) fatal = new RunFailure(code, message);
      else if (attempt === ATTEMPTS) return void progress.lost(`${formatDay(input.day)} ${what}`, message);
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
    runNetworkStep: (ref) => call("runNetworkStep", ref, `network step ${ref.task}`),
  };
}

/** The threads share their working data through the results' store. */
async function startThreads(context: StageContext, { out }: RunPlan, threads: number): Promise<Pool> {
  const { memory } = context;
  const store = await context.open(out);
  for (const { key } of memory ? await listAll(memory, "") : [])
    await store.put(key, (await memory?.get(key)) ?? new Uint8Array());
  context.memory = undefined;
  return (await import("./pool.ts")).createPool(threads);
}

/** Runs a job on this machine, on up to `jobs` threads. Throws when the run has failed. */
export async function runJob(job: Job, jobs = availableParallelism()): Promise<RunOutcome> {
  const context: StageContext = { ...createContext(), memory: createMemoryStore() };
  const run = ownedName();
  let plan = await planJob(context, run, job);
  while (!plan.done) plan = await planJob(context, run, job);

  const progress = new Progress(plan);
  // Threads load the built worker, which is not there when the command runs from its source.
  const threads = import.meta.url.endsWith(".ts") ? 1 : Math.min(jobs, plan.stationDays);
  let pool: Pool = { call: (call) => replyTo(context, call), close: async () => {} };
  try {
    if (threads > 1) pool = await startThreads(context, plan, threads);
    // A further day keeps the threads busy while one day is planned, or is in its network stage.
    const days = threads > 1 ? 1 + Math.ceil((threads * plan.days.length) / plan.stationDays) : 1;
    await driveDays(createExecutor(pool, progress), plan, { days, tasks: threads });
    await pool.close();
    let outcome = await summarize(context, plan);
    while (!outcome.done) outcome = await summarize(context, plan);
    progress.ended(outcome);
    if (outcome.reason) throw new RunFailure(outcome.reason.code, outcome.reason.message);
    return outcome;
  } finally {
    progress.clear();
    await pool.close();
    await cleanUp(context, plan);
  }
}
