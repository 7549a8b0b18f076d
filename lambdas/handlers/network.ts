import * as z from "zod/mini";
import { advanceDay, runNetworkStep } from "../../core/pipeline/stages.ts";
import { count, dayRef, handlerOf, logger, stageContext, step } from "../runtime.ts";

export const handler = handlerOf({
  "advance-day": step(z.extend(dayRef, { round: z.int() }), async (round) => {
    const plan = await advanceDay(stageContext, round);
    if (plan.done) count("DaysFinished");
    return plan;
  }),
  network: step(z.extend(dayRef, { task: z.string() }), async (task) => {
    const { status, reason } = await runNetworkStep(stageContext, task);
    if (reason) logger.warn("Rejected", { reason });
    return { status };
  }),
});
