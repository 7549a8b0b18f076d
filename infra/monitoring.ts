import { Duration, Stack } from "aws-cdk-lib";
import * as cloudwatch from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { Topic } from "aws-cdk-lib/aws-sns";
import type { StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { type FunctionName, METRICS_NAMESPACE, type MetricName } from "../lambdas/deployment.ts";

const { BREACHING, NOT_BREACHING } = cloudwatch.TreatMissingData;

interface MonitoringProps {
  name: string;
  stateMachine: StateMachine;
  functions: Record<FunctionName, LambdaFunction>;
  scheduled: boolean;
}

/** The alarms, the topic that they notify, and the dashboard. */
export class Monitoring extends Construct {
  readonly topic: Topic;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: MonitoringProps,
  ) {
    super(scope, id);
    this.topic = new Topic(this, "Alarms", { enforceSSL: true });
    // The policy that enforces TLS replaces the default one, which would have let alarms publish.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
        actions: ["sns:Publish"],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { "aws:SourceAccount": Stack.of(this).account } },
      }),
    );
    this.addDashboard(this.addAlarms());
  }

  private metric(metricName: MetricName, options: cloudwatch.MetricOptions = {}): cloudwatch.Metric {
    const dimensionsMap = { service: this.props.name };
    return new cloudwatch.Metric({
      namespace: METRICS_NAMESPACE,
      metricName,
      dimensionsMap,
      statistic: "Sum",
      ...options,
    });
  }

  private addAlarm(id: string, metric: cloudwatch.Metric, options: Omit<cloudwatch.CreateAlarmOptions, "threshold">) {
    const alarm = metric.createAlarm(this, id, { threshold: 1, ...options });
    alarm.addAlarmAction(new SnsAction(this.topic));
    return alarm;
  }

  private addAlarms(): cloudwatch.Alarm[] {
    const failed = this.addAlarm("Failed", this.props.stateMachine.metricFailed(), {
      alarmDescription: "A run failed. `zerodiff status` says why.",
      evaluationPeriods: 1,
      treatMissingData: NOT_BREACHING,
    });
    if (!this.props.scheduled) return [failed];
    // Every scheduled run reports this metric, so an hour without it is as bad as one with a missing day.
    const missing = this.addAlarm(
      "MissingDay",
      this.metric("MissingDays", { statistic: "Minimum", period: Duration.hours(1) }),
      {
        alarmDescription: "In 26 hours, no scheduled run has finished with products for all days that are due.",
        evaluationPeriods: 26,
        treatMissingData: BREACHING,
      },
    );
    return [failed, missing];
  }

  private addDashboard(alarms: cloudwatch.Alarm[]): void {
    const { stateMachine, functions } = this.props;
    const graph = (title: string, left: cloudwatch.IMetric[]) => new cloudwatch.GraphWidget({ title, left, width: 8 });
    const perFunction = (name: string, statistic: string) =>
      Object.entries(functions).map(([label, lambda]) => lambda.metric(name, { label, statistic }));
    const rejections = new cloudwatch.LogQueryWidget({
      title: "Rejections by reason",
      logGroupNames: [functions.station, functions.network].map(({ logGroup }) => logGroup.logGroupName),
      queryLines: [
        'filter message = "Rejected"',
        "stats count(*) as rejections by reason.code",
        "sort rejections desc",
      ],
      width: 24,
    });
    new cloudwatch.Dashboard(this, "Dashboard", {
      widgets: [
        [new cloudwatch.AlarmStatusWidget({ alarms, width: 24, height: 2 })],
        [
          graph("Station-days", [this.metric("StationsSolved"), this.metric("StationsRejected")]),
          graph("Days, and files that could not be fetched", [
            this.metric("DaysFinished"),
            this.metric("IngestFailures"),
            this.metric("MissingDays", { statistic: "Maximum" }),
          ]),
          graph("Runs", [stateMachine.metricSucceeded(), stateMachine.metricFailed(), stateMachine.metricAborted()]),
        ],
        [
          graph("Longest call (the limit is 900 s)", perFunction("Duration", "Maximum")),
          graph("Errors", perFunction("Errors", "Sum")),
          graph("Throttles", perFunction("Throttles", "Sum")),
        ],
        [rejections],
      ],
    });
  }
}
