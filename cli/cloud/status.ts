import { setTimeout as sleep } from "node:timers/promises";
import { ZerodiffError } from "../../core/base/diagnostics.ts";
import { readProgress } from "../../core/pipeline/stages.ts";
import type { RunProgress, RunRef } from "../../core/pipeline/tasks.ts";
import { openStore } from "../open-store.ts";
import { describeExecution, type Execution, runOf } from "./executions.ts";
import type { StateMachine } from "./state-machine.ts";
import { formatProgress } from "./text.ts";

export interface Status extends Execution {
  out?: string;
  /** Absent before the archive is listed, and once the run's working data has expired. */
  progress?: RunProgress;
  secondsLeft?: number;
}

/** Station-days that were current took no time, so only the others give the pace. All that remain may need solving. */
export function secondsLeft({ stationDays, solved, rejected, reused }: RunProgress, elapsedS: number) {
  const worked = solved + rejected - reused;
  // With `--stations`, a finished day also counts the stations that it kept from earlier runs, which were not planned.
  const remaining = Math.max(0, stationDays - solved - rejected);
  return worked > 0 ? Math.round((elapsedS * remaining) / worked) : undefined;
}

async function progressOf(run: RunRef): Promise<RunProgress | undefined> {
  try {
    return await readProgress({ open: openStore, cache: new Map() }, run);
  } catch (error) {
    if (error instanceof ZerodiffError && error.code === "run-not-found") return undefined;
    throw error;
  }
}

export async function readStatus(machine: StateMachine, name: string): Promise<Status> {
  const execution = await describeExecution(machine, name);
  const run = await runOf(machine, name);
  const progress = run && (await progressOf(run));
  const elapsedS = (Date.now() - execution.started.getTime()) / 1000;
  const left = progress && execution.state === "running" ? secondsLeft(progress, elapsedS) : undefined;
  return { ...execution, out: run?.out, progress, secondsLeft: left };
}

/** Reports progress on standard error until the execution ends. It asks less often the longer that takes. */
export async function waitFor(machine: StateMachine, name: string): Promise<Status> {
  let shown = "";
  for (let pauseMs = 500; ; pauseMs = Math.min(pauseMs * 1.2, 60_000)) {
    const status = await readStatus(machine, name);
    if (status.state !== "running") return status;
    const line = formatProgress(status);
    if (line !== shown) console.error(line);
    shown = line;
    await sleep(pauseMs);
  }
}
