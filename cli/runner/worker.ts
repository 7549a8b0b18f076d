import { ZerodiffError } from "../../core/base/diagnostics.ts";
import { advanceDay, planDay, runNetworkStep, runStationTask } from "../../core/pipeline/stages.ts";
import type { StageContext } from "../../core/pipeline/tasks.ts";
import { createContext } from "./context.ts";

const STAGES = { planDay, runStationTask, advanceDay, runNetworkStep };
export type Stages = typeof STAGES;

export type Reply = { value: unknown } | { error: { message: string; code?: string } };

export interface Call {
  stage: keyof Stages;
  input: unknown;
}

export type Send = (call: Call) => Promise<Reply>;

/** An error crosses threads without its class, so its code travels beside it. */
export const replyTo = (context: StageContext, { stage, input }: Call): Promise<Reply> =>
  STAGES[stage](context, input as never).then(
    (value) => ({ value }),
    (error) => ({ error: { message: error.message, code: error instanceof ZerodiffError ? error.code : undefined } }),
  );

const context = createContext();

/** What a thread of the pool runs. */
export default (call: Call): Promise<Reply> => replyTo(context, call);
