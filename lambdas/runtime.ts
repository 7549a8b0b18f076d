import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics } from "@aws-lambda-powertools/metrics";
import * as z from "zod/mini";
import { type Diagnostic, ZerodiffError } from "../core/base/diagnostics.ts";
import { formatDay } from "../core/base/time.ts";
import type { StageContext } from "../core/pipeline/tasks.ts";
import { METRICS_NAMESPACE, type MetricName, WORKING_DATA_TAG } from "./deployment.ts";
import { createS3Store } from "./s3-store.ts";

export const logger = new Logger();
const metrics = new Metrics({ namespace: METRICS_NAMESPACE });

export function count(name: MetricName, amount = 1): void {
  metrics.addMetric(name, "Count", amount);
}

const tagsOf = (key: string) =>
  key.startsWith(".zerodiff/runs/") ? `${WORKING_DATA_TAG.key}=${WORKING_DATA_TAG.value}` : undefined;

/** Lives as long as the execution environment, so a warm function keeps the day's prepared products. */
export const stageContext: StageContext = { open: async (url) => createS3Store(url, { tagsOf }), cache: new Map() };

export const runRef = z.object({ out: z.string(), run: z.string() });
export const dayRef = z.extend(runRef, { day: z.int() });

interface LambdaContext {
  awsRequestId: string;
  getRemainingTimeInMillis(): number;
}

type Step = (input: unknown, context: LambdaContext) => Promise<unknown>;

export const step =
  <T extends z.ZodMiniType>(
    schema: T,
    action: (input: z.output<T>, context: LambdaContext) => Promise<unknown>,
  ): Step =>
  (input, context) =>
    action(z.parse(schema, input), context);

/** Wrong usage is returned, not thrown: repeating the call would not help, and emulators cannot catch by name. */
export async function orRefusal<T>(action: () => T | Promise<T>): Promise<T | { refusal: Diagnostic }> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof ZerodiffError)) throw error;
    const refusal = error.toDiagnostic();
    logger.error("Refused", { refusal });
    return { refusal };
  }
}

const eventSchema = z.looseObject({
  step: z.string(),
  run: z.optional(z.string()),
  day: z.optional(z.int()),
  station: z.optional(z.string()),
  task: z.optional(z.string()),
});

/** A Lambda handler that passes each event to the step that it names, and logs one line about it. */
export function handlerOf(steps: Record<string, Step>) {
  return async (event: unknown, context: LambdaContext): Promise<unknown> => {
    const { step, run, day, station, task } = z.parse(eventSchema, event);
    const date = day === undefined ? undefined : formatDay(day);
    logger.appendKeys({ step, run, date, station, task, requestId: context.awsRequestId });
    const startMs = performance.now();
    try {
      if (!Object.hasOwn(steps, step)) throw new Error(`this function has no step "${step}"`);
      const output = await steps[step](event, context);
      const rssMb = Math.round(process.memoryUsage.rss() / 2 ** 20);
      logger.info("Finished", { durationMs: Math.round(performance.now() - startMs), rssMb });
      return output;
    } catch (error) {
      logger.error("Failed", { error });
      throw error;
    } finally {
      if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
      logger.resetKeys();
    }
  };
}
