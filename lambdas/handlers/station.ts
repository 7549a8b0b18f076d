import * as z from "zod/mini";
import { runStationTask } from "../../core/pipeline/stages.ts";
import { count, dayRef, handlerOf, logger, stageContext, step } from "../runtime.ts";

export const handler = handlerOf({
  station: step(z.extend(dayRef, { station: z.string() }), async (task) => {
    const { status, reason, reused } = await runStationTask(stageContext, task);
    if (reason) logger.warn("Rejected", { reason });
    if (!reused) count(status === "solved" ? "StationsSolved" : "StationsRejected");
    return { status };
  }),
});
