import * as z from "zod/mini";
import { summarize } from "../../core/pipeline/stages.ts";
import { missingDays } from "../missing-days.ts";
import { briefOutcome } from "../outcome.ts";
import { count, handlerOf, logger, runRef, stageContext, step } from "../runtime.ts";

export const handler = handlerOf({
  summarize: step(z.extend(runRef, { ingested: z.unknown() }), async ({ ingested, ...run }) => {
    const outcome = await summarize(stageContext, run);
    for (const reason of outcome.warnings) logger.warn("Warning", { reason });
    return { ...briefOutcome(outcome), ingested };
  }),
  "check-days": step(z.object({ out: z.string(), due: z.object({ from: z.int(), to: z.int() }) }), async (check) => {
    const missing = await missingDays(await stageContext.open(check.out), check.due);
    for (const reason of missing) logger.warn("Missing", { reason });
    count("MissingDays", missing.length);
    return missing.length;
  }),
});
