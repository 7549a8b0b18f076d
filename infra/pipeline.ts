import { Names } from "aws-cdk-lib";
import { Rule, RuleTargetInput, Schedule } from "aws-cdk-lib/aws-events";
import { SfnStateMachine } from "aws-cdk-lib/aws-events-targets";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import type { ISecret } from "aws-cdk-lib/aws-secretsmanager";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import { DefinitionBody, LogLevel, StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { needsToken } from "../core/pipeline/ingest/request.ts";
import { ALGORITHM } from "../core/pipeline/software.ts";
import { type Deployment, FUNCTION_NAMES, type FunctionName } from "../lambdas/deployment.ts";
import { checkInput } from "../lambdas/input.ts";
import { defineFlow } from "./definition.ts";
import { createFunction, createLogGroup } from "./functions.ts";
import { Monitoring } from "./monitoring.ts";
import { acknowledgeWildcards, type BucketPlace, createDataBucket, grantObjects, overlap, urlOf } from "./storage.ts";

export type { BucketPlace };

export interface DailyProps {
  /** The state machine's input. `latest` defaults to `{}`, and `out` to `daily/` under the results. */
  input?: Record<string, unknown>;
  /** At least once a day, or the alarm on a missing day goes off. 06:00 UTC when left out. */
  schedule?: Schedule;
}

export interface ZerodiffPipelineProps {
  /** Of the state machine, and of its metrics. Derived from the construct's path when left out. */
  name?: string;
  /** `archive/` in a new bucket when left out. */
  archive?: BucketPlace;
  /** Each run writes under this prefix. `results/` in a new bucket when left out. */
  results?: BucketPlace;
  /** Further places that runs may read: other archives, model tables, a frame. */
  readable?: BucketPlace[];
  /** Lets no function write the archive, so that runs cannot ingest. */
  readOnlyArchive?: boolean;
  /** The Earthdata token that CDDIS asks for, as the secret's whole text. It goes to `origin`, by default that of CDDIS. */
  earthdata?: { secret: ISecret; origin?: string };
  /** Days that one run works on at a time. 8 when left out. */
  dayConcurrency?: number;
  /** Stations, or network tasks, of one day at a time, up to 40. 25 when left out. */
  stationConcurrency?: number;
  memoryMb?: Partial<Record<FunctionName, number>>;
  /** Processes the latest days on a schedule. */
  daily?: DailyProps;
}

/** Lambda gives one whole core at 1,769 MB, and the solvers use no more than one. */
const MEMORY_MB: Record<FunctionName, number> = {
  ingest: 1769,
  plan: 3008,
  station: 1769,
  network: 10_240,
  summary: 3008,
};

function wholeNumber(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

const perFunction = <T>(make: (name: FunctionName) => T) =>
  Object.fromEntries(FUNCTION_NAMES.map((name) => [name, make(name)])) as Record<FunctionName, T>;

/** The whole pipeline: storage, functions, state machine, schedule, alarms and dashboard. */
export class ZerodiffPipeline extends Construct {
  readonly stateMachine: StateMachine;
  readonly functions: Record<FunctionName, LambdaFunction>;
  readonly alarmTopic: ITopic;
  readonly archiveUrl: string;
  readonly resultsUrl: string;

  constructor(scope: Construct, id: string, props: ZerodiffPipelineProps = {}) {
    super(scope, id);
    const { name = Names.uniqueResourceName(this, { maxLength: 60 }), readable = [], daily } = props;
    const { archive, results } = this.places(props);
    const deployment: Deployment = {
      version: 1,
      algorithm: ALGORITHM,
      ingest: !props.readOnlyArchive,
      archive: urlOf(archive),
      results: urlOf(results),
      readable: readable.map(urlOf),
      memoryMb: perFunction((key) =>
        wholeNumber(`memoryMb.${key}`, props.memoryMb?.[key] ?? MEMORY_MB[key], 512, 10_240),
      ),
      dayConcurrency: wholeNumber("dayConcurrency", props.dayConcurrency ?? 8, 1, 10_000),
      stationConcurrency: wholeNumber("stationConcurrency", props.stationConcurrency ?? 25, 1, 40),
    };
    this.archiveUrl = deployment.archive;
    this.resultsUrl = deployment.results;

    this.functions = perFunction((key) => createFunction(this, key, name, deployment.memoryMb[key]));
    this.grantStorage(archive, results, readable);
    if (deployment.ingest) this.grantIngest(archive, readable, props.earthdata);

    const flow = new Construct(this, "Flow");
    this.stateMachine = new StateMachine(flow, "StateMachine", {
      stateMachineName: name,
      definitionBody: DefinitionBody.fromChainable(defineFlow(flow, this.functions, deployment)),
      logs: { destination: createLogGroup(flow), level: LogLevel.ALL },
      tracingEnabled: true,
    });
    acknowledgeWildcards(
      flow,
      "Log delivery and X-Ray take no resource; the rest are its own functions and executions.",
    );

    if (daily) this.schedule(daily, props);
    const { stateMachine, functions } = this;
    this.alarmTopic = new Monitoring(this, "Monitoring", { name, stateMachine, functions, scheduled: !!daily }).topic;
  }

  private places({ archive, results }: ZerodiffPipelineProps): { archive: BucketPlace; results: BucketPlace } {
    if (archive && results) return { archive, results };
    const bucket = createDataBucket(this);
    return { archive: archive ?? { bucket, prefix: "archive" }, results: results ?? { bucket, prefix: "results" } };
  }

  private grantStorage(archive: BucketPlace, results: BucketPlace, readable: BucketPlace[]): void {
    if (overlap(archive, results)) {
      throw new Error(
        "The archive and the results overlap, so a run could change the archive. Give each its own prefix.",
      );
    }
    const { plan, station, network, summary } = this.functions;
    for (const place of [archive, ...readable]) {
      for (const reader of [plan, station]) grantObjects(reader, place, ["GetObject"]);
    }
    grantObjects(plan, results, ["GetObject", "PutObject", "PutObjectTagging"]);
    for (const writer of [station, network, summary]) {
      grantObjects(writer, results, ["GetObject", "PutObject", "PutObjectTagging", "DeleteObject"]);
    }
  }

  private grantIngest(
    archive: BucketPlace,
    sources: BucketPlace[],
    earthdata: ZerodiffPipelineProps["earthdata"],
  ): void {
    const { ingest } = this.functions;
    grantObjects(ingest, archive, ["GetObject", "PutObject"]);
    for (const source of sources) grantObjects(ingest, source, ["GetObject"]);
    if (!earthdata) return;
    const { secretFullArn, secretArn, secretName, encryptionKey } = earthdata.secret;
    // A secret that is known by name only has six random characters more in its ARN.
    const resources = [secretFullArn ?? `${secretArn}-??????`];
    ingest.addToRolePolicy(new PolicyStatement({ actions: ["secretsmanager:GetSecretValue"], resources }));
    encryptionKey?.grantDecrypt(ingest);
    ingest.addEnvironment("EARTHDATA_SECRET", secretFullArn ?? secretName);
    if (earthdata.origin) ingest.addEnvironment("EARTHDATA_ORIGIN", earthdata.origin);
  }

  private schedule(
    { input: given, schedule = Schedule.cron({ hour: "6", minute: "0" }) }: DailyProps,
    props: ZerodiffPipelineProps,
  ): void {
    const input = { latest: {}, out: `${this.resultsUrl}daily/`, ...given };
    const { ingest } = checkInput(input);
    if (ingest && props.readOnlyArchive) throw new Error("The daily run cannot ingest into a read-only archive.");
    if (ingest && needsToken(ingest) && !props.earthdata)
      throw new Error("The daily run needs an Earthdata secret for cddis.");
    const target = new SfnStateMachine(this.stateMachine, { input: RuleTargetInput.fromObject(input) });
    new Rule(this, "Daily", { schedule, targets: [target] });
  }
}
