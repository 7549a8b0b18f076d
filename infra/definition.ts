import { Duration } from "aws-cdk-lib";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import * as sfn from "aws-cdk-lib/aws-stepfunctions";
import { LambdaInvoke, type LambdaInvokeProps } from "aws-cdk-lib/aws-stepfunctions-tasks";
import type { Construct } from "constructs";
import { type Deployment, FIRST_STATE, type FunctionName } from "../lambdas/deployment.ts";

const { Condition, JsonPath } = sfn;

/** About ten minutes in all. CDK's own list leaves throttling out. */
const RETRY_WHEN_BUSY: sfn.RetryProps = {
  errors: [
    "Lambda.TooManyRequestsException",
    "Lambda.ServiceException",
    "Lambda.AWSLambdaException",
    "Lambda.SdkClientException",
    "Lambda.ClientExecutionTimeoutException",
  ],
  interval: Duration.seconds(8),
  maxDelay: Duration.minutes(5),
  maxAttempts: 8,
  jitterStrategy: sfn.JitterType.FULL,
};

/** A crash, a time-out or an outage of S3. Bad data never gets here: the stages return it as an outcome. */
const RETRY_WHEN_FAILED: sfn.RetryProps = { interval: Duration.seconds(3), backoffRate: 4, maxAttempts: 2 };

const DISCARD_RESULT = { resultPath: JsonPath.DISCARD };
const RUN = { "out.$": "$.out", "run.$": "$.run" };
const DAY = { ...RUN, "day.$": "$.day" };

interface Parts {
  scope: Construct;
  deployment: Deployment;
  invoke(id: string, name: FunctionName, payload: object, props?: Partial<LambdaInvokeProps>): sfn.TaskStateBase;
}

/** Runs one task per item. A task that is lost leaves no receipt, and the day's next step records that. */
function forEach(parts: Parts, id: string, items: string, item: string, task: sfn.TaskStateBase): sfn.Map {
  // A Map gathers its iterations' outputs before it discards them, so they must be empty.
  const lost = new sfn.Pass(parts.scope, `${task.id}Lost`, { outputPath: JsonPath.DISCARD });
  return new sfn.Map(parts.scope, id, {
    itemsPath: items,
    itemSelector: { ...DAY, [`${item}.$`]: "$$.Map.Item.Value" },
    maxConcurrency: parts.deployment.stationConcurrency,
    ...DISCARD_RESULT,
  }).itemProcessor(task.addCatch(lost, DISCARD_RESULT));
}

function oneDay(parts: Parts): sfn.IChainable {
  const { scope, invoke } = parts;
  const silent = { outputPath: JsonPath.DISCARD };
  const station = invoke("Station", "station", { step: "station", ...DAY, "station.$": "$.station" }, silent);
  const network = invoke("Network", "network", { step: "network", ...DAY, "task.$": "$.task" }, silent);
  const dayLost = new sfn.Pass(scope, "DayLost", silent);
  const planDay = invoke("PlanDay", "plan", { step: "plan-day", ...DAY }).addCatch(dayLost, DISCARD_RESULT);
  const advance = invoke("AdvanceDay", "network", { step: "advance-day", ...DAY, "round.$": "$.round" });
  return planDay
    .next(forEach(parts, "Stations", "$.stations", "station", station))
    .next(new sfn.Pass(scope, "FirstRound", { parameters: { ...DAY, round: 0 } }))
    .next(advance.addCatch(dayLost, DISCARD_RESULT))
    .next(
      new sfn.Choice(scope, "DayDone?")
        .when(Condition.booleanEquals("$.done", true), new sfn.Pass(scope, "DayDone", silent))
        .otherwise(forEach(parts, "NetworkTasks", "$.tasks", "task", network).next(advance)),
    );
}

const failWith = (scope: Construct, id: string, diagnosticPath: string) =>
  new sfn.Fail(scope, id, { errorPath: `${diagnosticPath}.code`, causePath: `${diagnosticPath}.message` });

function ending({ scope, invoke }: Parts): sfn.IChainable {
  const out = { "out.$": "$.request.out" };
  const summarize = invoke(
    "Summarize",
    "summary",
    { step: "summarize", ...out, "run.$": "$.run", "ingested.$": "$.ingested" },
    into("outcome"),
  );
  const check = invoke(
    "CheckDays",
    "summary",
    { step: "check-days", ...out, "due.$": "$.due" },
    into("outcome.missingDays"),
  );
  const verdict = new sfn.Choice(scope, "Succeeded?")
    .when(Condition.stringEquals("$.outcome.status", "failed"), failWith(scope, "Failed", "$.outcome.reason"))
    .otherwise(new sfn.Succeed(scope, "Succeeded", { outputPath: "$.outcome" }));
  return summarize.next(
    new sfn.Choice(scope, "Summarized?")
      .when(Condition.booleanEquals("$.outcome.done", false), summarize)
      .when(Condition.isPresent("$.due"), check.next(verdict))
      .otherwise(verdict),
  );
}

const into = (field: string) => ({ resultPath: `$.${field}` });

/** The flow of core/pipeline/tasks.ts. It keeps to the part of the States Language that emulators run too. */
export function defineFlow(scope: Construct, functions: Record<FunctionName, IFunction>, deployment: Deployment) {
  const invoke: Parts["invoke"] = (id, name, payload, props) =>
    new LambdaInvoke(scope, id, {
      lambdaFunction: functions[name],
      payload: sfn.TaskInput.fromObject(payload),
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
      ...props,
    })
      .addRetry(RETRY_WHEN_BUSY)
      .addRetry(RETRY_WHEN_FAILED);
  const parts = { scope, deployment, invoke };

  const accept = invoke(FIRST_STATE, "plan", {
    step: "accept",
    "input.$": "$",
    "name.$": "$$.Execution.Name",
    "startTime.$": "$$.Execution.StartTime",
    deployment,
  });
  const plan = invoke(
    "PlanRun",
    "plan",
    { step: "plan-run", "run.$": "$.run", "request.$": "$.request" },
    into("plan"),
  );
  // Each day is an execution of its own, with its own allowance of history events.
  const days = new sfn.DistributedMap(scope, "Days", {
    label: "Days",
    itemsPath: "$.plan.days",
    itemSelector: { "out.$": "$.plan.out", "run.$": "$.plan.run", "day.$": "$$.Map.Item.Value" },
    maxConcurrency: deployment.dayConcurrency,
    ...DISCARD_RESULT,
  }).itemProcessor(oneDay(parts));

  plan.next(
    new sfn.Choice(scope, "Planned?")
      .when(Condition.isPresent("$.plan.refusal"), failWith(scope, "PlanRefused", "$.plan.refusal"))
      .when(Condition.booleanEquals("$.plan.done", false), plan)
      .otherwise(days.next(ending(parts))),
  );
  const fetched = { step: "ingest", "run.$": "$.run", "request.$": "$.ingest", "before.$": "$.ingested" };
  const ingest = invoke("Ingest", "ingest", fetched, into("ingested"));
  const untilIngested = new sfn.Choice(scope, "Ingested?");
  untilIngested
    .when(Condition.isPresent("$.ingested.refusal"), failWith(scope, "IngestRefused", "$.ingested.refusal"))
    .when(Condition.booleanEquals("$.ingested.done", false), ingest.next(untilIngested))
    .otherwise(plan);
  return accept.next(
    new sfn.Choice(scope, "Accepted?")
      .when(Condition.isPresent("$.refusal"), failWith(scope, "InputRefused", "$.refusal"))
      .otherwise(untilIngested),
  );
}
