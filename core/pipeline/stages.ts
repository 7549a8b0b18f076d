import type { NetworkOutcome, NetworkTaskRef, StageContext } from "./tasks.ts";

// The stages that a runner calls. tasks.ts shows their order.

export { advanceDay } from "./advance-day.ts";
export { estimateWork } from "./estimate.ts";
export { planDay, skipIfCurrent } from "./plan-day.ts";
export { planJob, planRun } from "./plan-run.ts";
export { runStationTask } from "./station-task.ts";
export { readProgress, summarize } from "./summarize.ts";

/** Loaded on first use, so that a run of stations alone does without the network's code. */
export const runNetworkStep = async (context: StageContext, ref: NetworkTaskRef): Promise<NetworkOutcome> =>
  (await import("./network-step.ts")).runNetworkStep(context, ref);
