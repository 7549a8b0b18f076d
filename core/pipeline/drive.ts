import { mapLimited } from "../base/collections.ts";
import type { Day } from "../base/time.ts";
import type {
  DayPlan,
  DayRef,
  NetworkOutcome,
  NetworkTaskRef,
  RoundPlan,
  RoundRef,
  RunPlan,
  StationOutcome,
  StationRef,
} from "./tasks.ts";

/** Runs the stages of a day somewhere. Undefined stands for a call that was given up. */
export interface Executor {
  planDay(ref: DayRef): Promise<DayPlan | undefined>;
  runStationTask(ref: StationRef): Promise<StationOutcome | undefined>;
  advanceDay(ref: RoundRef): Promise<RoundPlan | undefined>;
  runNetworkStep(ref: NetworkTaskRef): Promise<NetworkOutcome | undefined>;
}

/** The flow of tasks.ts between planning and summary, as the state machine also has it. */
export async function driveDays(
  executor: Executor,
  { out, run, days }: RunPlan,
  atOnce: { days: number; tasks: number },
): Promise<void> {
  async function driveDay(day: Day): Promise<void> {
    const ref = { out, run, day };
    const plan = await executor.planDay(ref);
    if (!plan) return;
    await mapLimited(plan.stations, (station) => executor.runStationTask({ ...ref, station }), atOnce.tasks);
    let next = await executor.advanceDay({ ...ref, round: 0 });
    while (next && !next.done) {
      await mapLimited(next.tasks, (task) => executor.runNetworkStep({ ...ref, task }), atOnce.tasks);
      next = await executor.advanceDay({ ...ref, round: next.round });
    }
  }
  await mapLimited(days, driveDay, atOnce.days);
}
