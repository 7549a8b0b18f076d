import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { App, Stack } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { Key } from "aws-cdk-lib/aws-kms";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { AwsSolutionsChecks } from "cdk-nag";
import { beforeAll, describe, expect, it } from "vitest";
import cdkJson from "../../cdk.json" with { type: "json" };
import { optionsFrom } from "../../infra/options.ts";
import { ZerodiffPipeline } from "../../infra/pipeline.ts";
import { ZerodiffStack } from "../../infra/stack.ts";
import { pythonEnvironment } from "../../scripts/python-environment.ts";
import { definitionOf, usageAtScale } from "../../scripts/validation/archive-scale.ts";
import { describeIf } from "../support/availability.ts";
import { scratchFolders } from "../support/cli.ts";
import { allows, grantsOf, resourcesOf } from "./support/template.ts";

const newFolder = scratchFolders();
const newApp = () => new App({ context: cdkJson.context, outdir: newFolder() });

function synthesize(context) {
  const app = newApp();
  const template = Template.fromStack(new ZerodiffStack(app, optionsFrom({ ...cdkJson.context, ...context }))).toJSON();
  return { app, template };
}

const statesOf = ({ States }) =>
  Object.values(States).flatMap((state) => [state, ...(state.ItemProcessor ? statesOf(state.ItemProcessor) : [])]);

describe("the stack", () => {
  let fresh: ReturnType<typeof synthesize>;
  let own: ReturnType<typeof synthesize>;
  const propertiesOf = (type, { template } = fresh) =>
    resourcesOf(template, type).map(([, { Properties }]) => Properties);

  beforeAll(() => {
    fresh = synthesize({ daily: "true", alarmEmail: "operator@example.org" });
    own = synthesize({
      archive: "s3://mine/gnss",
      results: "s3://mine/solutions",
      readable: "s3://tables",
      earthdataSecret: "earthdata",
    });
  });

  it("passes cdk-nag", () => {
    for (const { app } of [fresh, own]) expect(new AwsSolutionsChecks().validateScope(app).violations).toEqual([]);
  });

  const lint = pythonEnvironment("cfn-lint", ["cfn-lint==1.64.0"]);
  describeIf(lint, "Python, for cfn-lint", "cfn-lint", () => {
    it("finds no error", () => {
      const paths = [fresh, own].map(({ template }) => {
        const path = join(newFolder(), "template.json");
        writeFileSync(path, JSON.stringify(template));
        return path;
      });
      // W3005 is about a DependsOn that a reference already implies, which the CDK writes for every function's role.
      const { status, stdout } = spawnSync(join(lint, "cfn-lint"), ["--ignore-checks", "W3005", "--", ...paths], {
        encoding: "utf8",
      });
      expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
    });
  });

  it("keeps its buckets private, encrypted, and in place when it is destroyed", () => {
    const buckets = resourcesOf(fresh.template, "AWS::S3::Bucket");
    expect(buckets).toHaveLength(2);
    for (const [, { DeletionPolicy, Properties }] of buckets) {
      expect(DeletionPolicy).toBe("Retain");
      expect(Properties.BucketEncryption).toBeDefined();
      expect(Object.values(Properties.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    }
  });

  it("runs on Node 24 and arm64", () => {
    const platforms = propertiesOf("AWS::Lambda::Function").map(
      ({ Runtime, Architectures }) => `${Runtime} ${Architectures}`,
    );
    expect([...new Set(platforms)]).toEqual(["nodejs24.x arm64"]);
  });

  it("makes no bucket when it is given the user's own, and lets no solver write the archive", () => {
    expect(propertiesOf("AWS::S3::Bucket", own)).toEqual([]);
    const may = (name, action, path) =>
      grantsOf(own.template, name).some((grant) =>
        allows(grant, { action: `s3:${action}`, resource: `arn:aws:s3:::${path}` }),
      );
    for (const name of ["plan", "station", "network", "summary"]) {
      expect(may(name, "PutObject", "mine/solutions/main/summary.json")).toBe(true);
      expect(may(name, "PutObject", "mine/gnss/x") || may(name, "DeleteObject", "mine/gnss/x")).toBe(false);
      expect(may(name, "GetObject", "mine/gnss-private/x")).toBe(false);
      expect(may(name, "GetObject", "tables/gpt3_1.grd")).toBe(name === "plan" || name === "station");
    }
    expect([may("ingest", "PutObject", "mine/gnss/x"), may("ingest", "DeleteObject", "mine/gnss/x")]).toEqual([
      true,
      false,
    ]);
    expect(may("ingest", "PutObject", "mine/solutions/x")).toBe(false);
  });

  it("raises an alarm on a failed run, and with a schedule on a missing day or on silence", () => {
    const alarms = (stack) =>
      propertiesOf("AWS::CloudWatch::Alarm", stack).map((alarm) => [
        alarm.MetricName,
        alarm.TreatMissingData,
        alarm.AlarmActions.length,
      ]);
    expect(alarms(own)).toEqual([["ExecutionsFailed", "notBreaching", 1]]);
    expect(alarms(fresh)).toContainEqual(["MissingDays", "breaching", 1]);
    expect(propertiesOf("AWS::Events::Rule", own)).toEqual([]);
  });

  it("keeps to the part of the States Language that emulators run, with every Map bounded", () => {
    const known =
      `Type Next End Default Choices Resource Parameters ResultPath OutputPath Retry Catch ErrorPath CausePath
      ItemsPath ItemSelector ItemProcessor MaxConcurrency Label`.split(/\s+/);
    for (const state of statesOf(definitionOf(fresh.template))) {
      expect(known).toEqual(expect.arrayContaining(Object.keys(state)));
      for (const { ErrorEquals } of state.Catch ?? [])
        expect([state.Type, ErrorEquals]).toEqual(["Task", ["States.ALL"]]);
      if (state.Type === "Task") expect(state.Retry[0].ErrorEquals).toContain("Lambda.TooManyRequestsException");
      if (state.Type === "Map") expect(state.MaxConcurrency).toBeGreaterThan(0);
    }
  });

  // The whole product of the two takes a minute: scripts/validation/aws-limits.ts.
  it.each([
    [500, 3],
    [2, 3653],
  ])("fits the limits of Step Functions with %i stations on %i days", async (stations, days) => {
    const { largestPayloadBytes, histories, calls } = await usageAtScale(definitionOf(fresh.template), stations, days);
    expect(calls).toMatchObject({ Station: stations * days, PlanDay: days });
    expect(largestPayloadBytes).toBeLessThan(128 * 1024);
    expect(Math.max(...histories.map(({ eventsWithRetries }) => eventsWithRetries))).toBeLessThan(25_000);
  });

  it.each([
    [{ archve: "s3://mine" }, /Did you mean "archive"/],
    [{ archive: "mine" }, /not of the form s3:/],
    [{ archive: "s3://mine", results: "s3://mine/results" }, /overlap/],
    [{ stationConcurrency: "41" }, /from 1 to 40/],
    [{ stationConcurrency: "2.5" }, /whole number/],
    [{ schedule: "rate(6 hours)" }, /needs "daily"/],
    [{ daily: { ingest: { sources: "cddis" } } }, /needs an Earthdata secret/],
    [{ daily: { ingest: true }, readOnlyArchive: "true" }, /read-only/],
    [{ daily: "absent.yaml" }, /cannot be read/],
    [{ daily: { strategy: { ambiguities: "fix" } } }, /did you mean fixed/],
  ])("refuses %j", (context, message) => {
    expect(() => synthesize(context)).toThrow(message);
  });
});

it("the construct goes twice into a user's stack, and may use the key of the user's bucket", () => {
  const stack = new Stack(newApp(), "Observatory");
  const bucket = new Bucket(stack, "Gnss", { encryptionKey: new Key(stack, "Key") });
  new ZerodiffPipeline(stack, "Final", { archive: { bucket, prefix: "in" }, results: { bucket, prefix: "out" } });
  new ZerodiffPipeline(stack, "Trial", { archive: { bucket, prefix: "in" } });
  const template = Template.fromStack(stack).toJSON();
  const names = resourcesOf(template, "AWS::StepFunctions::StateMachine").map(
    ([, it]) => it.Properties.StateMachineName,
  );
  expect(new Set(names).size).toBe(2);
  const actions = grantsOf(template, "station").map(({ action }) => action);
  expect(actions).toEqual(expect.arrayContaining(["kms:Decrypt", "kms:GenerateDataKey"]));
});
