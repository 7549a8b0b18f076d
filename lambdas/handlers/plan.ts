import * as z from "zod/mini";
import { parseRequest } from "../../core/pipeline/request.ts";
import { planDay, planRun } from "../../core/pipeline/stages.ts";
import { acceptInput } from "../input.ts";
import { dayRef, handlerOf, orRefusal, stageContext, step } from "../runtime.ts";

const start = z.object({
  input: z.unknown(),
  name: z.string(),
  startTime: z.string(),
  deployment: z.object({
    archive: z.string(),
    ingest: z.boolean(),
    results: z.string(),
    readable: z.array(z.string()),
  }),
});

export const handler = handlerOf({
  accept: step(start, ({ input, deployment, name, startTime }) =>
    orRefusal(() => acceptInput(input, deployment, name, startTime)),
  ),
  "plan-run": step(z.object({ run: z.string(), request: z.unknown() }), ({ run, request }) =>
    orRefusal(() => planRun(stageContext, { run, request: parseRequest(request) })),
  ),
  "plan-day": step(dayRef, (day) => planDay(stageContext, day)),
});
